import type { EntityManager } from 'typeorm';
import type { ClassicDatabase, ClassicRow } from './classic-database.js';
import type { Shelf, Writer } from './destination.js';
import { type Candidate, type Placed, placeRecords, type RecordRules } from './place-records.js';
import { type Origin, Outcome, type Report, type Subject } from './report.js';

/** A population, sample or platform, with the species that it is under. */
export interface PlacedInSpecies extends Placed {
  species: Placed;
}

export interface ClassicTable {
  subject: Subject;
  /** It has the same name in both databases. */
  table: string;
  columns: readonly string[];
}

export function originOf(table: string, row: ClassicRow): Origin & { classicId: number } {
  return { table, classicId: row.id, name: row.text('Name') };
}

export function orphanReason(noun: string, table: string, classicId: number | null): string {
  return classicId === null
    ? `It names no ${noun}.`
    : `Its ${noun}, row ${classicId} of ${table}, is missing or was not placed.`;
}

/** What the steps of one import share. Each map goes by classic id. */
export class ImportRun {
  readonly species = new Map<number | null, Placed>();
  readonly populations = new Map<number | null, PlacedInSpecies>();
  readonly samples = new Map<number | null, PlacedInSpecies>();
  readonly platforms = new Map<number | null, PlacedInSpecies>();

  constructor(
    readonly classic: ClassicDatabase,
    readonly catalog: EntityManager,
    readonly write: Writer,
    readonly report: Report,
  ) {}

  async *pages({ table, columns }: ClassicTable): AsyncGenerator<ClassicRow[]> {
    const total = await this.classic.count(table);
    let done = 0;
    for await (const page of this.classic.pages(table, columns)) {
      yield page;
      this.report.listener.progress(table, (done += page.length), total);
    }
  }

  /** A table's rows, a batch of one parent's at a time. Rows without a parent are reported. */
  async *byParent<Parent>(
    source: ClassicTable,
    parents: ReadonlyMap<number | null, Parent>,
    { column, noun, table }: { column: string; noun: string; table: string },
  ): AsyncGenerator<[Parent, ClassicRow[]]> {
    for await (const page of this.pages(source)) {
      const [batches, orphans] = [new Map<Parent, ClassicRow[]>(), new Outcome()];
      for (const row of page) {
        const parent = parents.get(row.number(column));
        if (parent === undefined)
          orphans.unplaced(originOf(source.table, row), orphanReason(noun, table, row.number(column)));
        else if (batches.has(parent)) batches.get(parent)?.push(row);
        else batches.set(parent, [row]);
      }
      await this.report.add(source.subject, orphans);
      yield* batches;
    }
  }

  bySpecies(source: ClassicTable): AsyncGenerator<[Placed, ClassicRow[]]> {
    const link = { column: 'SpeciesId', noun: 'species', table: 'Species' };
    return this.byParent({ ...source, columns: [link.column, ...source.columns] }, this.species, link);
  }

  async place(
    { subject, table }: ClassicTable,
    species: Placed,
    candidates: readonly Candidate[],
    { under, ...rules }: RecordRules & { under?: Shelf['parent'] },
  ): Promise<Map<number, PlacedInSpecies>> {
    const shelf = { table, parent: { speciesId: species.id, ...under } };
    const { outcome, placed } = await this.write(species.name, (destination) =>
      placeRecords(destination, shelf, candidates, rules),
    );
    await this.report.add(subject, outcome);
    return new Map(Array.from(placed, ([classicId, record]) => [classicId, { ...record, species }]));
  }
}
