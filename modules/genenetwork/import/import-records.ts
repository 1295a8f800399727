import { LONGEST_CATALOG_NAME } from '../../catalog/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { MAPPING_METHODS } from '../mapping-methods.js';
import type { ClassicRow } from './classic-database.js';
import { type ClassicTable, type ImportRun, originOf } from './import-run.js';
import { type Placed, placeRecords } from './place-records.js';
import { Outcome } from './report.js';

const SPECIES_COLUMNS = ['Id', 'Name', 'SpeciesName', 'FullName', 'TaxonomyId', 'Family'];
const POPULATIONS: ClassicTable = {
  subject: 'populations',
  table: 'InbredSet',
  columns: [
    'Name',
    'InbredSetName',
    'FullName',
    'InbredSetCode',
    'GeneticType',
    'Family',
    'MappingMethodId',
    'Description',
    'public',
  ],
};
const PLATFORMS: ClassicTable = {
  subject: 'platforms',
  table: 'GeneChip',
  columns: ['Name', 'GeneChipName', 'Title', 'GeoPlatform'],
};
const TISSUES: ClassicTable = {
  subject: 'tissues',
  table: 'Tissue',
  columns: ['Name', 'TissueName', 'Short_Name'],
};

interface CatalogSpecies {
  name: string;
  scientificName: string | null;
  taxonomyId: number | null;
  classicId: number | null;
}

function sameName(one: string | null, other: string | null): boolean {
  return one !== null && other !== null && nameKey(one) === nameKey(other);
}

function speciesName(row: ClassicRow): string | null {
  return row.text('Name') ?? row.text('SpeciesName');
}

/** The catalog's name for each species, as an installation starts with `macaque` where GeneNetwork has `macaque monkey`. */
function catalogNames(
  rows: readonly ClassicRow[],
  known: readonly CatalogSpecies[],
): Map<ClassicRow, string> {
  const free = new Set(
    known.filter(
      ({ name, classicId }) => classicId === null && !rows.some((row) => sameName(speciesName(row), name)),
    ),
  );
  const names = new Map<ClassicRow, string>();
  for (const row of rows) {
    const taxonomyId = row.number('TaxonomyId');
    const isSame = (species: CatalogSpecies): boolean =>
      taxonomyId && species.taxonomyId
        ? taxonomyId === species.taxonomyId
        : sameName(row.text('FullName'), species.scientificName);
    const match =
      known.find(({ classicId }) => classicId === row.id) ??
      known.find(({ name }) => sameName(name, speciesName(row))) ??
      [...free].find(isSame);
    if (!match) continue;
    free.delete(match);
    if (!sameName(match.name, speciesName(row))) names.set(row, match.name);
  }
  return names;
}

async function readSpecies({
  classic,
  catalog,
}: ImportRun): Promise<{ rows: ClassicRow[]; known: CatalogSpecies[] }> {
  return {
    rows: await classic.rows('Species', SPECIES_COLUMNS, 'ORDER BY Id'),
    known: await catalog.query(
      'SELECT Name AS name, ScientificName AS scientificName, TaxonomyId AS taxonomyId, ClassicId AS classicId FROM Species',
    ),
  };
}

/** The classic id for each name by which a person may mean a species: its classic name, or the catalog's. */
export async function classicSpeciesIds(run: ImportRun): Promise<Map<string, number>> {
  const { rows, known } = await readSpecies(run);
  const names = [...rows.map((row) => [row, speciesName(row) ?? ''] as const), ...catalogNames(rows, known)];
  return new Map(names.reverse().map(([row, name]) => [nameKey(name), row.id]));
}

export async function importSpecies(run: ImportRun): Promise<void> {
  const { rows, known } = await readSpecies(run);
  const names = catalogNames(rows, known);
  for (const row of rows) {
    const origin = { ...originOf('Species', row), name: speciesName(row) };
    const name = names.get(row) ?? origin.name;
    const details = {
      scientificName: row.text('FullName'),
      family: row.text('Family'),
      taxonomyId: row.number('TaxonomyId'),
    };
    const { outcome, placed } = await run.write(name ?? '', (destination) =>
      placeRecords(destination, { table: 'Species', parent: {} }, [{ ...origin, name, details }], {
        renamable: true,
      }),
    );
    const species = placed.get(row.id);
    if (species) run.species.set(row.id, species);
    if (species && names.has(row)) outcome.note(origin, `The catalog calls it ${quoted(species.name)}.`);
    await run.report.add('species', outcome);
  }
  run.report.listener.progress('Species', rows.length, rows.length);
}

export async function importPopulations(run: ImportRun): Promise<void> {
  for await (const [species, rows] of run.bySpecies(POPULATIONS)) {
    const candidates = rows.map((row) => ({
      ...originOf(POPULATIONS.table, row),
      details: {
        fullName: row.text('FullName') ?? row.text('InbredSetName'),
        code: row.text('InbredSetCode'),
        geneticType: row.text('GeneticType'),
        family: row.text('Family'),
        mappingMethod: MAPPING_METHODS.get(row.text('MappingMethodId') ?? '') ?? null,
        description: row.text('Description'),
      },
    }));
    const placed = await run.place(POPULATIONS, species, candidates, {
      renamable: true,
      limits: { description: 10_000 },
    });
    for (const [classicId, population] of placed) run.populations.set(classicId, population);
    const notes = new Outcome();
    for (const row of rows.filter((each) => placed.has(each.id) && each.number('public') === 0)) {
      notes.note(
        originOf(POPULATIONS.table, row),
        'It is marked as not public, but the catalog shows every population.',
      );
    }
    await run.report.add('populations', notes);
  }
}

export async function importPlatforms(run: ImportRun): Promise<void> {
  for await (const [species, rows] of run.bySpecies(PLATFORMS)) {
    const candidates = rows.map((row) => {
      const [long, short] = [row.text('GeneChipName'), row.text('Name')];
      // Giving up on a platform would lose all its probe sets.
      const suits =
        long !== null &&
        long.length <= LONGEST_CATALOG_NAME &&
        !rows.some((other) => other.id < row.id && sameName(long, other.text('GeneChipName')));
      return {
        ...originOf(PLATFORMS.table, row),
        name: suits ? long : (short ?? long),
        details: {
          shortName: short,
          title: row.text('Title') ?? (suits ? null : long),
          geoPlatform: row.text('GeoPlatform'),
        },
      };
    });
    for (const [classicId, platform] of await run.place(PLATFORMS, species, candidates, { renamable: true }))
      run.platforms.set(classicId, platform);
  }
}

/** A classic tissue has no species, so it goes under each species that has a study of it. */
export async function importTissues(run: ImportRun): Promise<void> {
  const users = new Map<number | null, Set<Placed>>();
  for (const study of await run.classic.rows(
    'ProbeFreeze',
    ['TissueId', 'InbredSetId', 'ChipId'],
    '',
    'DISTINCT',
  )) {
    const { species } =
      run.populations.get(study.number('InbredSetId')) ?? run.platforms.get(study.number('ChipId')) ?? {};
    const tissueId = study.number('TissueId');
    if (species) users.set(tissueId, (users.get(tissueId) ?? new Set<Placed>()).add(species));
  }
  for await (const page of run.pages(TISSUES)) {
    const candidates = page.map((row) => ({
      ...originOf(TISSUES.table, row),
      name: row.text('Name') ?? row.text('TissueName') ?? row.text('Short_Name'),
      details: { shortName: row.text('Short_Name') },
    }));
    const unused = new Outcome();
    for (const tissue of candidates.filter(({ classicId }) => !users.has(classicId))) {
      unused.unplaced(
        tissue,
        'No study of a known species uses it, and nothing else says whose tissue it is.',
      );
    }
    await run.report.add('tissues', unused);
    for (const species of run.species.values()) {
      const used = candidates.filter(({ classicId }) => users.get(classicId)?.has(species));
      if (used.length > 0) await run.place(TISSUES, species, used, { renamable: true });
    }
  }
}
