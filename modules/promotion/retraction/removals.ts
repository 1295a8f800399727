import {
  type CatalogWrite,
  insertRows,
  type KeyPrefix,
  keyedPages,
  type Receipt,
  under,
} from '../../catalog/index.js';
import { type Claim, handOverTraits, type ReadSource } from './hand-over.js';
import { ATTRIBUTE_HEIR, ownedBy, populationOf, reusing } from './heirs.js';

/** A retraction under way, inside its transaction and holding its species' lock. */
export interface Retraction {
  write: CatalogWrite;
  receipt: Receipt;
  readSource: ReadSource;
  /** Says that some more traits or markers are gone. */
  advance: (features: number) => Promise<void>;
}

const BATCH_FEATURES = 500;

/** Each list has children before their parents. */
const DATASETS = [
  {
    kind: 'genotypes',
    table: 'GenoFreeze',
    key: 'SpeciesId AS speciesId, PopulationId AS populationId, Id AS genoFreezeId',
    features: 'GenoXRef',
    featureId: 'GenoId',
    byFeature: ['GenoData', 'GenoFounderData', 'GenoXRef'],
    others: ['GenoFounder', 'GenoCode', 'GenoFreezeStrain'],
  },
  {
    kind: 'expression',
    table: 'ProbeSetFreeze',
    key: `SpeciesId AS speciesId, PlatformId AS platformId, PopulationId AS populationId,
      ProbeFreezeId AS probeFreezeId, Id AS probeSetFreezeId`,
    features: 'ProbeSetXRef',
    featureId: 'ProbeSetId',
    byFeature: ['ProbeSetData', 'ProbeSetSE', 'ProbeSetN', 'ProbeSetXRef'],
    others: ['ProbeSetFreezeStrain'],
  },
] as const;

function remove({ write }: Retraction, table: string, condition: string): Promise<unknown> {
  return write.transaction.query(`DELETE FROM ${table} WHERE ${condition}`);
}

/** So that these identifiers can answer with the reason. */
function rememberNames({ write, receipt }: Retraction, kind: string, nameKeys: string[]): Promise<void> {
  const rows = nameKeys.map((nameKey) => ({
    receiptId: receipt.submissionId,
    address: `${kind}/${nameKey}`,
  }));
  return insertRows(write.transaction, 'ReceiptRetractedName', rows);
}

async function removeDatasets(retraction: Retraction): Promise<void> {
  const { write, receipt, advance } = retraction;
  for (const { kind, table, key, features, featureId, byFeature, others } of DATASETS) {
    const owned = ownedBy(receipt, table);
    const [dataset] = await write.transaction.query<KeyPrefix[]>(
      `SELECT ${key} FROM ${table} WHERE ${owned}`,
    );
    if (!dataset) continue;
    const pages = keyedPages<{ id: number }>((last) =>
      write.transaction.query(
        `SELECT ${featureId} AS id FROM ${features} WHERE ${under(dataset)} AND ${featureId} > ${last?.id ?? 0}
         ORDER BY ${featureId} LIMIT ${BATCH_FEATURES}`,
      ),
    );
    for await (const page of pages) {
      const range = `${under(dataset)} AND ${featureId} BETWEEN ${page[0]?.id} AND ${page.at(-1)?.id}`;
      for (const child of byFeature) await remove(retraction, child, range);
      await advance(page.length);
    }
    for (const child of others) await remove(retraction, child, under(dataset));
    const names = await write.transaction.query<{ name: string }[]>(
      `SELECT NameKey AS name FROM ${table} WHERE ${owned}`,
    );
    await rememberNames(
      retraction,
      kind,
      names.map(({ name }) => name),
    );
    await remove(retraction, table, owned);
  }
}

interface OwnTrait {
  number: number;
  phenotypeId: number;
}

async function removeTraits(retraction: Retraction, dataset: KeyPrefix, traits: OwnTrait[]): Promise<void> {
  if (traits.length === 0) return;
  const { receipt } = retraction;
  const numbers = traits.map(({ number }) => number);
  for (const table of ['PublishData', 'PublishSE', 'NStrain'])
    await remove(retraction, table, `${under(dataset)} AND PublishXRefId IN (${numbers.join(', ')})`);
  await remove(retraction, 'PublishXRef', `${under(dataset)} AND Id IN (${numbers.join(', ')})`);
  const ids = traits.map(({ phenotypeId }) => phenotypeId).join(', ');
  await remove(retraction, 'Phenotype', `${under(populationOf(receipt))} AND Id IN (${ids})`);
  // The receipt's own range has the numbers that it did not inherit, which are all later ones.
  const inherited = numbers.filter((number) => number < (receipt.firstTraitNumber ?? Infinity));
  await rememberNames(retraction, 'phenotypes', inherited.map(String));
}

async function removePhenotypes(retraction: Retraction): Promise<void> {
  const { write, receipt, readSource, advance } = retraction;
  const { transaction } = write;
  const population = populationOf(receipt);
  const datasets = await transaction.query<{ publishFreezeId: number }[]>(
    `SELECT Id AS publishFreezeId FROM PublishFreeze WHERE ${under(population)}`,
  );
  for (const { publishFreezeId } of datasets) {
    const dataset = { ...population, publishFreezeId };
    const own = under({ ...dataset, receiptId: receipt.submissionId }, 'x');
    const pages = keyedPages<OwnTrait>((last) =>
      transaction.query(
        `SELECT x.Id AS number, x.PhenotypeId AS phenotypeId FROM PublishXRef x
         WHERE ${own} AND x.Id > ${last?.number ?? 0} ORDER BY x.Id LIMIT ${BATCH_FEATURES}`,
      ),
    );
    for await (const page of pages) {
      // A public claim comes first, because every other claimant can then see the trait.
      const claims = await transaction.query<Claim[]>(
        `SELECT x.Id AS number, x.PhenotypeId AS phenotypeId, u.ReceiptId AS receiptId, u.StagedFeatureId AS stagedFeatureId
         FROM PublishXRef x JOIN PublishReuse u ON ${reusing('u')} JOIN Receipt r ON r.SubmissionId = u.ReceiptId
         WHERE ${own} AND x.Id BETWEEN ${page[0]?.number} AND ${page.at(-1)?.number}
         ORDER BY r.Confidential, r.SubmissionId`,
      );
      await handOverTraits({ write, population, dataset, readSource }, claims);
      const claimed = new Set(claims.map(({ number }) => number));
      await removeTraits(
        retraction,
        dataset,
        page.filter(({ number }) => !claimed.has(number)),
      );
      await advance(page.length);
    }
  }
  await remove(retraction, 'PublishReuse', ownedBy(receipt, 'PublishReuse'));
}

async function removeAttributeValues(retraction: Retraction): Promise<void> {
  const { write, receipt } = retraction;
  const owned = ownedBy(receipt, 'CaseAttributeXRef');
  await remove(retraction, 'CaseAttributeReuse', ownedBy(receipt, 'CaseAttributeReuse'));
  await write.transaction.query(
    `UPDATE CaseAttributeXRef SET ReceiptId = coalesce(${ATTRIBUTE_HEIR}, ReceiptId) WHERE ${owned}`,
  );
  await remove(retraction, 'CaseAttributeXRef', owned);
}

/** Removes all that a promotion added, other than the catalog's records and the receipt itself. */
export async function removePromoted(retraction: Retraction): Promise<void> {
  await removePhenotypes(retraction);
  await removeDatasets(retraction);
  await removeAttributeValues(retraction);
  await remove(retraction, 'ReceiptDifference', under({ receiptId: retraction.receipt.submissionId }));
}
