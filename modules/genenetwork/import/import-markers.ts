import { bareChromosome, under } from '../../catalog/index.js';
import { chromosomeKey, TEXT_LIMITS } from '../../checks/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { ClassicRow } from './classic-database.js';
import type { Destination, Row, Shelf } from './destination.js';
import { type ClassicTable, type ImportRun, originOf } from './import-run.js';
import type { Placed } from './place-records.js';
import { type Origin, Outcome } from './report.js';

/** Where positions go if nobody has said which assembly they are on. */
const UNKNOWN_ASSEMBLY = 'classic';

const MARKERS: ClassicTable = {
  subject: 'markers',
  table: 'Geno',
  columns: ['Name', 'Sequence', 'Source', 'Chr', 'Mb', 'Chr_mm8', 'Mb_mm8'],
};

interface Position {
  origin: Origin;
  genoId: number;
  chr: string;
  mb: number;
}

/** The id of an assembly or chromosome, which is added if need be. */
export async function findOrAdd(destination: Destination, shelf: Shelf, name: string): Promise<number> {
  const [found] = await destination.find(shelf, { nameKeys: [nameKey(name)], classicIds: [], columns: [] });
  if (found) return found.id;
  const id = await destination.reserve(shelf, 1);
  await destination.insert(shelf, [{ id, name, nameKey: nameKey(name) }]);
  return id;
}

async function placePositions(
  destination: Destination,
  speciesId: number,
  assembly: string,
  positions: readonly Position[],
): Promise<Outcome> {
  const { database } = destination;
  const parent = {
    speciesId,
    assemblyId: await findOrAdd(destination, { table: 'Assembly', parent: { speciesId } }, assembly),
  };
  const known = await database.query<Placed[]>(
    `SELECT Id AS id, Name AS name FROM Chromosome WHERE ${under(parent)}`,
  );
  const chromosomes = new Map(known.map(({ id, name }) => [chromosomeKey(name), id]));
  const stored = await database.query<{ genoId: number; chromosomeId: number; mb: number }[]>(
    `SELECT GenoId AS genoId, ChromosomeId AS chromosomeId, Mb AS mb FROM GenoPosition
     WHERE ${under(parent)} AND GenoId IN (${positions.map(({ genoId }) => genoId).join(', ')})`,
  );
  const keptOf = new Map(stored.map((kept) => [kept.genoId, kept]));
  const outcome = new Outcome();
  const rows: Row[] = [];
  for (const { origin, genoId, chr, mb } of positions) {
    const [kept, key] = [keptOf.get(genoId), chromosomeKey(chr)];
    if (kept) {
      outcome.present++;
      if (kept.chromosomeId === chromosomes.get(key) && kept.mb === mb) continue;
      const own = `chromosome ${known.find(({ id }) => id === kept.chromosomeId)?.name ?? ''} at ${kept.mb} Mb`;
      outcome.note(
        origin,
        `The catalog keeps its own position on ${assembly}, ${own}; the classic row has chromosome ${chr} at ${mb} Mb.`,
      );
      continue;
    }
    const chromosomeId =
      chromosomes.get(key) ??
      (await findOrAdd(destination, { table: 'Chromosome', parent }, bareChromosome(chr)));
    chromosomes.set(key, chromosomeId);
    rows.push({ genoId, chromosomeId, mb });
  }
  await destination.insert({ table: 'GenoPosition', parent }, rows);
  outcome.added = rows.length;
  return outcome;
}

function positionsIn(
  markers: readonly [ClassicRow, Placed][],
  suffix: '' | '_mm8',
  faults: Outcome,
): Position[] {
  return markers.flatMap(([row, { id: genoId }]) => {
    const [origin, chr, mb] = [
      originOf(MARKERS.table, row),
      row.text(`Chr${suffix}`),
      row.number(`Mb${suffix}`),
    ];
    if (chr !== null && mb !== null && mb >= 0) return [{ origin, genoId, chr, mb }];
    if (chr !== null || mb !== null) {
      faults.unplaced(
        origin,
        `The marker is placed, but not its position: Chr${suffix} is ${chr ?? 'empty'} and Mb${suffix} is ${mb ?? 'empty'}.`,
      );
    }
    return [];
  });
}

export async function importMarkers(
  run: ImportRun,
  assemblies: ReadonlyMap<Placed | undefined, string>,
): Promise<void> {
  const unnamed = new Set<string>();
  for await (const [species, rows] of run.bySpecies(MARKERS)) {
    const candidates = rows.map((row) => ({
      ...originOf(MARKERS.table, row),
      details: { sequence: row.text('Sequence'), source: row.text('Source') },
    }));
    const placed = await run.place(MARKERS, species, candidates, {
      limits: { sequence: TEXT_LIMITS.marker.sequence },
    });
    const markers = rows.flatMap((row): [ClassicRow, Placed][] => {
      const marker = placed.get(row.id);
      return marker ? [[row, marker]] : [];
    });
    const faults = new Outcome();
    const [current, mm8] = [positionsIn(markers, '', faults), positionsIn(markers, '_mm8', faults)];
    if (nameKey(species.name) !== 'mouse') {
      for (const { origin } of mm8.splice(0))
        faults.unplaced(origin, 'The marker is placed, but not its Mb_mm8: mm8 is an assembly of the mouse.');
    }
    await run.report.add('positions', faults);
    if (current.length > 0 && !assemblies.has(species)) unnamed.add(species.name);
    for (const [assembly, positions] of [
      [assemblies.get(species) ?? UNKNOWN_ASSEMBLY, current],
      ['mm8', mm8],
    ] as const) {
      if (positions.length === 0) continue;
      await run.report.add(
        'positions',
        await run.write(species.name, (destination) =>
          placePositions(destination, species.id, assembly, positions),
        ),
      );
    }
  }
  for (const name of unnamed) {
    await run.report.noteOnTable(
      MARKERS.table,
      `Nothing records the assembly of Mb, so the positions of ${name} go on one called ${quoted(UNKNOWN_ASSEMBLY)}. To name it, give --assembly '${name}=NAME'.`,
    );
  }
}
