import type { EntityManager } from 'typeorm';
import { enrol, listedClashes, listMembers, planEnrolment, type SampleRequest } from '../../catalog/index.js';
import { KINDS } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Staging } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { type Difference, recordDifferences } from '../differences.js';
import { readBackDiffers } from '../ledger.js';
import { findByName } from '../named-rows.js';
import type { Promotion, PromotionPart } from '../promotion-part.js';
import { unfitToPromote } from '../staged-rows.js';
import type { SampleColumn } from '../values/value-table.js';

function requestsOf(staging: Staging): SampleRequest[] {
  return staging.promotedSamples().map(({ name, fields, proposal }) => ({
    name,
    symbol: fields.get('symbol'),
    aliases: fields
      .get('aliases')
      ?.split(/[,;|]/)
      .map((alias) => alias.trim())
      .filter((alias) => alias !== ''),
    sameIndividual: proposal === 'same-individual',
  }));
}

/** The symbols and aliases that are asked for and that the species' samples do not have. */
async function differencesFrom(
  database: EntityManager,
  speciesId: number,
  requests: readonly SampleRequest[],
): Promise<Difference[]> {
  const detailed = requests.filter(({ symbol, aliases }) => symbol !== undefined || aliases !== undefined);
  const stored = await findByName<{ symbol: string | null; aliases: string }>(
    database,
    { table: 'Strain', parent: { speciesId }, columns: ['symbol', 'aliases'] },
    detailed.map(({ name }) => name),
  );
  return detailed.flatMap(({ name, symbol, aliases = [] }) => {
    const sample = stored.get(nameKey(name));
    if (!sample) return [];
    const kept = JSON.parse(sample.aliases) as string[];
    const found: Difference[] = [];
    if (symbol !== undefined && symbol !== sample.symbol)
      found.push({ subject: 'sample', name, field: 'symbol', kept: sample.symbol ?? '', submitted: symbol });
    if (aliases.some((alias) => !kept.map(nameKey).includes(nameKey(alias))))
      found.push({
        subject: 'sample',
        name,
        field: 'aliases',
        kept: kept.join(', '),
        submitted: aliases.join(', '),
      });
    return found;
  });
}

/** Pairs the staged samples with the population's by name, as the main database has them now. */
export async function sampleColumns({ staging, write, population }: Promotion): Promise<SampleColumn[]> {
  const members = await listMembers(write.transaction, population);
  const ids = new Map(members.map(({ name, id }) => [nameKey(name), id]));
  const columns = staging.promotedSamples().map(({ id: stagedId, name }) => {
    const id = ids.get(nameKey(name));
    if (id === undefined) throw readBackDiffers('StrainXRef', `the sample ${quoted(name)} is missing`);
    return { id, stagedId, name };
  });
  return columns.sort((a, b) => a.id - b.id);
}

export const samplesPart: PromotionPart = {
  kinds: KINDS,

  async plan({ staging, database, species, population }) {
    const key = { speciesId: species?.id, populationId: population?.id };
    const requests = requestsOf(staging);
    const { unknown, joining, clashes, newcomers } = await planEnrolment(database, key, requests);
    const namesOf = (samples: { name: string }[]): string[] => samples.map(({ name }) => name);
    return {
      tables: [
        { table: 'Strain', label: 'Samples', rows: unknown.length },
        { table: 'StrainXRef', label: 'Members of the population', rows: newcomers.length },
      ],
      newRecords: [
        { type: 'sample', label: 'New samples', names: namesOf(unknown) },
        { type: 'member', label: 'Samples that join from another population', names: namesOf(joining) },
        { type: 'clash', label: 'Sample names that another population already has', names: namesOf(clashes) },
      ],
      differences: species ? await differencesFrom(database, species.id, requests) : [],
    };
  },

  async write(promotion) {
    const { staging, write, population, ledger } = promotion;
    const requests = requestsOf(staging);
    const enrolment = await planEnrolment(write.transaction, population.key, requests);
    if (enrolment.clashes.length > 0) {
      throw new Refusal(
        'conflict',
        `The catalog has changed since this submission was checked: another population now has ${listedClashes(enrolment.clashes)}. ` +
          'Nothing was promoted. Request changes, so that each can be renamed or marked as the same individual.',
      );
    }
    if (enrolment.members.length + enrolment.newcomers.length < requests.length) {
      throw unfitToPromote('Two samples have the same name.');
    }
    await recordDifferences(write, await differencesFrom(write.transaction, population.speciesId, requests));
    await enrol(write, population, enrolment);
    ledger.count('Strain', enrolment.unknown.length);
    ledger.count('StrainXRef', enrolment.newcomers.length);
    const [lost] = await differencesFrom(write.transaction, population.speciesId, enrolment.unknown);
    if (lost) throw readBackDiffers('Strain', `the ${lost.field} of ${quoted(lost.name)} was not kept`);
  },
};
