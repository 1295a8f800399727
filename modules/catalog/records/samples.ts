import type { EntityManager } from 'typeorm';
import { nameKey } from '../../words/index.js';
import type { CatalogWrite } from '../catalog-write.js';
import { batches, insertRows, placeholders, under } from '../sql.js';
import type { Population } from './population.entity.js';

export interface Member {
  id: number;
  name: string;
  symbol: string | null;
  aliases: string[];
}

export interface CatalogSample {
  id: number;
  name: string;
  populations: { id: number; name: string }[];
}

export interface SampleRequest {
  name: string;
  symbol?: string;
  aliases?: string[];
  /** A sample of this name in another population of the species is this one. */
  sameIndividual?: boolean;
}

/** In the population's order. */
export async function listMembers(database: EntityManager, population: Population): Promise<Member[]> {
  const rows = await database.query<(Omit<Member, 'aliases'> & { aliases: string })[]>(
    `SELECT s.Id AS id, s.Name AS name, s.Symbol AS symbol, s.Aliases AS aliases
     FROM StrainXRef x JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId
     WHERE ${under(population.key, 'x')} ORDER BY x.OrderId`,
  );
  return rows.map((row) => ({ ...row, aliases: JSON.parse(row.aliases) as string[] }));
}

/** Adds the populations of each sample. */
export async function withPopulations(
  database: EntityManager,
  speciesId: number,
  samples: readonly { id: number; name: string }[],
): Promise<CatalogSample[]> {
  const found = new Map<number, CatalogSample>(
    samples.map(({ id, name }) => [id, { id, name, populations: [] }]),
  );
  for (const ids of batches(found.keys())) {
    const rows = await database.query<{ sampleId: number; id: number; name: string }[]>(
      `SELECT x.StrainId AS sampleId, p.Id AS id, p.Name AS name
       FROM StrainXRef x JOIN InbredSet p ON p.SpeciesId = x.SpeciesId AND p.Id = x.PopulationId
       WHERE x.SpeciesId = ? AND x.StrainId IN (${placeholders(ids)}) ORDER BY x.StrainId, p.Id`,
      [speciesId, ...ids],
    );
    for (const { sampleId, id, name } of rows) found.get(sampleId)?.populations.push({ id, name });
  }
  return [...found.values()];
}

/** The species' samples that have these names, by `nameKey`. */
export async function findSamples(
  database: EntityManager,
  speciesId: number,
  names: readonly string[],
): Promise<Map<string, CatalogSample>> {
  const found = new Map<string, CatalogSample>();
  for (const keys of batches(names.map(nameKey))) {
    const rows = await database.query<{ id: number; name: string }[]>(
      `SELECT Id AS id, Name AS name FROM Strain WHERE SpeciesId = ? AND NameKey IN (${placeholders(keys)})`,
      [speciesId, ...keys],
    );
    for (const sample of await withPopulations(database, speciesId, rows))
      found.set(nameKey(sample.name), sample);
  }
  return found;
}

/** What each of some samples is to a population. A name that is given twice counts once. */
export interface Enrolment {
  members: CatalogSample[];
  /** The species has them, and they are to join this population too. */
  joining: CatalogSample[];
  /** Another population has the name, and nobody has said that it is the same individual. */
  clashes: CatalogSample[];
  unknown: SampleRequest[];
  /** The names that are not yet members, in the order given. */
  newcomers: string[];
}

/** The species or the population is undefined where the catalog does not have it yet. */
export async function planEnrolment(
  database: EntityManager,
  { speciesId, populationId }: { speciesId?: number; populationId?: number },
  requests: readonly SampleRequest[],
): Promise<Enrolment> {
  const names = requests.map(({ name }) => name);
  const known = speciesId === undefined ? undefined : await findSamples(database, speciesId, names);
  const enrolment: Enrolment = { members: [], joining: [], clashes: [], unknown: [], newcomers: [] };
  const seen = new Set<string>();
  for (const request of requests) {
    const key = nameKey(request.name);
    if (seen.has(key)) continue;
    seen.add(key);
    const sample = known?.get(key);
    if (sample?.populations.some(({ id }) => id === populationId)) {
      enrolment.members.push(sample);
      continue;
    }
    enrolment.newcomers.push(request.name);
    if (!sample) enrolment.unknown.push(request);
    else if (request.sameIndividual === true || sample.populations.length === 0)
      enrolment.joining.push(sample);
    else enrolment.clashes.push(sample);
  }
  return enrolment;
}

/** Creates the unknown samples, and puts the newcomers at the end of the population. Deal with clashes first. */
export async function enrol(
  write: CatalogWrite,
  population: Population,
  enrolment: Enrolment,
): Promise<void> {
  const { transaction, receiptId } = write;
  const { speciesId } = population;
  const { unknown, joining, newcomers } = enrolment;
  const firstId = await write.reserveIds('Strain', { speciesId }, unknown.length);
  const created = unknown.map(({ name, symbol, aliases }, at) => ({
    speciesId,
    id: firstId + at,
    name: name.trim(),
    nameKey: nameKey(name),
    symbol: symbol ?? null,
    aliases: JSON.stringify(aliases ?? []),
    receiptId,
  }));
  await insertRows(transaction, 'Strain', created);

  const ids = new Map([...joining, ...created].map(({ id, name }) => [nameKey(name), id]));
  const firstPlace = await write.reserveIds('StrainXRef', population.key, newcomers.length);
  await insertRows(
    transaction,
    'StrainXRef',
    newcomers.map((name, at) => {
      const strainId = ids.get(nameKey(name));
      if (strainId === undefined) throw new Error(`The clash over the sample ${name} was not dealt with.`);
      return { ...population.key, strainId, orderId: firstPlace + at, receiptId };
    }),
  );
}
