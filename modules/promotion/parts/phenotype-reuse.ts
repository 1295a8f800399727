import { type PhenotypeDataset, placeholders, under, visibleWith } from '../../catalog/index.js';
import { Refusal } from '../../refusal/index.js';
import type { MatrixRow } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { Promotion } from '../promotion-part.js';
import type { SampleColumn } from '../values/value-table.js';
import { type NumberedTrait, valueTable, vectorsOf } from './phenotype-rows.js';

export interface FingerprintedTrait extends MatrixRow {
  fingerprint: string;
}

interface LiveTrait {
  number: number;
  nameKey: string;
  fingerprint: string;
  units: string;
}

function wouldLose({ feature, number }: NumberedTrait, what: string): Refusal {
  return new Refusal(
    'conflict',
    `The population already has ${quoted(feature.name)} as trait ${number}, with the same description and values but other ${what}. ` +
      'A promoted trait is never changed, so nothing was promoted. Request changes, so that it can be dropped or described anew.',
  );
}

/**
 * The staged traits that the population already has, as far as the submission's owner may know.
 * One that says anything more than the live trait does is refused, because reusing it would lose that.
 */
export async function findReusable(
  promotion: Promotion,
  dataset: PhenotypeDataset,
  traits: readonly FingerprintedTrait[],
  samples: readonly SampleColumn[],
): Promise<NumberedTrait[]> {
  const { write, receipt, ledger } = promotion;
  const fingerprints = traits.map(({ fingerprint }) => fingerprint);
  const live = await write.transaction.query<LiveTrait[]>(
    `SELECT x.Id AS number, p.NameKey AS nameKey, x.Fingerprint AS fingerprint, p.Units AS units
     FROM PublishXRef x
     LEFT JOIN Phenotype p ON p.SpeciesId = x.SpeciesId AND p.PopulationId = x.PopulationId AND p.Id = x.PhenotypeId
     WHERE ${under(promotion.population.key, 'x')} AND x.Fingerprint IN (${placeholders(fingerprints)})
       AND x.ReceiptId <> ? AND ${visibleWith({ ownerId: receipt.ownerId }, 'x.ReceiptId')}`,
    [...fingerprints, receipt.submissionId],
  );
  const twins = new Map(live.map((trait) => [trait.fingerprint + trait.nameKey, trait]));
  const reusable = traits.flatMap(({ feature, cells, fingerprint }) => {
    const twin = twins.get(fingerprint + nameKey(feature.name));
    if (!twin) return [];
    const trait = { feature, cells, number: twin.number };
    if (twin.units !== (feature.fields.get('units') ?? ''))
      throw wouldLose(trait, `units (${quoted(twin.units)})`);
    return [trait];
  });

  const layers = [
    ['value', 'values'],
    ['se', 'standard errors'],
    ['n', 'sample sizes'],
  ] as const;
  for (const [layer, what] of layers) {
    const rows = await ledger.readValues(valueTable(dataset, layer), vectorsOf(reusable, layer));
    const stored = new Map(rows.map(([number, sampleId, value]) => [`${number}/${sampleId}`, value]));
    for (const trait of reusable) {
      const differs = samples.some(({ id, stagedId }) => {
        const staged = trait.cells[layer].number(stagedId);
        return !Number.isNaN(staged) && staged !== stored.get(`${trait.number}/${id}`);
      });
      if (differs) throw wouldLose(trait, what);
    }
  }
  return reusable;
}
