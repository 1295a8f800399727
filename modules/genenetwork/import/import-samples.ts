import { findSamples, under } from '../../catalog/index.js';
import { listed, nameKey } from '../../words/index.js';
import type { ClassicRow } from './classic-database.js';
import type { Destination } from './destination.js';
import {
  type ClassicTable,
  type ImportRun,
  originOf,
  orphanReason,
  type PlacedInSpecies,
} from './import-run.js';
import type { Candidate, Placed, RecordRules } from './place-records.js';
import { Outcome } from './report.js';

const SAMPLES: ClassicTable = {
  subject: 'samples',
  table: 'Strain',
  columns: ['Name', 'Name2', 'Symbol', 'Alias'],
};

/** GeneNetwork accepts Name2 for a sample too. It is usually a copy of the name. */
function aliasesOf(row: ClassicRow): string[] {
  const given = [row.text('Name2') ?? '', ...(row.text('Alias') ?? '').split(/[,;|]/)];
  const aliases = new Map(given.map((alias) => [nameKey(alias), alias.trim()]));
  for (const key of ['', nameKey(row.text('Name') ?? '')]) aliases.delete(key);
  return [...aliases.values()];
}

/** Two unrelated crosses may both have a sample “1”, so a namesake is the same individual only if they share a population. */
async function doubtAbout(
  run: ImportRun,
  species: Placed,
  candidates: readonly Candidate[],
): Promise<RecordRules['doubt']> {
  const namesakes = await findSamples(
    run.catalog,
    species.id,
    candidates.map(({ name }) => name ?? ''),
  );
  if (namesakes.size === 0) return undefined;
  const ids = candidates.map(({ classicId }) => classicId).join(', ');
  const memberships = await run.classic.rows(
    'StrainXRef',
    ['InbredSetId', 'StrainId'],
    `WHERE StrainId IN (${ids})`,
  );
  return ({ classicId }, namesake) => {
    const theirs = namesakes.get(namesake.nameKey)?.populations ?? [];
    const own = memberships
      .filter((row) => row.number('StrainId') === classicId)
      .map((row) => run.populations.get(row.number('InbredSetId'))?.id);
    if (theirs.length === 0 || own.length === 0 || theirs.some(({ id }) => own.includes(id)))
      return undefined;
    return (
      `The catalog has a sample of this name in ${listed(theirs.map(({ name }) => name))} only. ` +
      'If it is the same individual, add it to one of this row’s populations; if not, rename it. Then import again.'
    );
  };
}

export async function importSamples(run: ImportRun): Promise<void> {
  for await (const [species, rows] of run.bySpecies(SAMPLES)) {
    const candidates = rows.map((row) => ({
      ...originOf(SAMPLES.table, row),
      details: { symbol: row.text('Symbol'), aliases: JSON.stringify(aliasesOf(row)) },
    }));
    const rules = {
      renamable: true,
      limits: { symbol: 20 },
      doubt: await doubtAbout(run, species, candidates),
    };
    for (const [classicId, sample] of await run.place(SAMPLES, species, candidates, rules))
      run.samples.set(classicId, sample);
  }
}

/** Members keep their places, and newcomers follow in the classic order. */
async function enrol(
  destination: Destination,
  population: PlacedInSpecies,
  classicId: number,
  sampleIds: ReadonlySet<number>,
): Promise<Outcome> {
  const shelf = {
    table: 'StrainXRef',
    parent: { speciesId: population.species.id, populationId: population.id },
  };
  const rows = await destination.database.query<{ id: number }[]>(
    `SELECT StrainId AS id FROM StrainXRef WHERE ${under(shelf.parent)} ORDER BY OrderId`,
  );
  const members = new Set(rows.map(({ id }) => id).filter((id) => sampleIds.has(id)));
  const newcomers = [...sampleIds].filter((id) => !members.has(id));
  const firstPlace = await destination.reserve(shelf, newcomers.length);
  await destination.insert(
    shelf,
    newcomers.map((strainId, at) => ({ strainId, orderId: firstPlace + at })),
  );
  const outcome = Object.assign(new Outcome(), { added: newcomers.length, present: members.size });
  if ([...members, ...newcomers].join() !== [...sampleIds].join()) {
    outcome.note(
      { table: 'InbredSet', classicId, name: population.name },
      'The samples that it had keep their places, so its order is not the classic one.',
    );
  }
  return outcome;
}

async function importMembers(run: ImportRun, classicId: number, rows: readonly ClassicRow[]): Promise<void> {
  const population = run.populations.get(classicId);
  const [faults, sampleIds] = [new Outcome(), new Set<number>()];
  for (const row of rows) {
    const strainId = row.number('StrainId');
    const sample = run.samples.get(strainId);
    const origin = {
      table: 'StrainXRef',
      classicId: strainId,
      name: `${sample?.name ?? '?'} in ${population?.name ?? '?'}`,
    };
    if (!population) faults.unplaced(origin, orphanReason('population', 'InbredSet', classicId));
    else if (!sample) faults.unplaced(origin, orphanReason('sample', 'Strain', strainId));
    else if (sample.species === population.species) sampleIds.add(sample.id);
    else
      faults.unplaced(
        origin,
        `The sample’s species is ${sample.species.name}, and the population’s ${population.species.name}.`,
      );
  }
  await run.report.add('memberships', faults);
  if (!population) return;
  await run.report.add(
    'memberships',
    await run.write(population.species.name, (destination) =>
      enrol(destination, population, classicId, sampleIds),
    ),
  );
}

export async function importMemberships(run: ImportRun): Promise<void> {
  const { classic, report } = run;
  const total = await classic.count('StrainXRef');
  let done = 0;
  for (const group of await classic.rows('StrainXRef', ['InbredSetId'], 'ORDER BY InbredSetId', 'DISTINCT')) {
    const classicId = group.number('InbredSetId') ?? 0;
    const rows = await classic.rows(
      'StrainXRef',
      ['StrainId', 'OrderId'],
      `WHERE InbredSetId = ${classicId} ORDER BY OrderId IS NULL, OrderId, StrainId`,
    );
    await importMembers(run, classicId, rows);
    report.listener.progress('StrainXRef', (done += rows.length), total);
  }
}
