import { readTotals } from '../../checks/index.js';
import type { Kind } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Axis, Cell, Feature, Layer, Sample, Staging, Vector } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import type { SheetKey } from './grid-model.js';

export type Subject = Feature | Sample;

/** One view of the staged data. With a layer it is a matrix, and without one a table of metadata. */
export interface SheetType {
  label: string;
  of: Axis | 'sample';
  layer?: Layer;
}

export const SHEETS: Record<SheetKey, SheetType> = {
  values: { label: 'Values', of: 'trait', layer: 'value' },
  se: { label: 'SE', of: 'trait', layer: 'se' },
  n: { label: 'N', of: 'trait', layer: 'n' },
  genotypes: { label: 'Genotypes', of: 'marker', layer: 'value' },
  traits: { label: 'Trait metadata', of: 'trait' },
  markers: { label: 'Marker metadata', of: 'marker' },
  samples: { label: 'Sample metadata', of: 'sample' },
};

export function matrixSheet(axis: Axis, layer: Layer = 'value'): SheetKey {
  if (axis === 'marker') return 'genotypes';
  return layer === 'value' ? 'values' : layer;
}

export type Address =
  | { type: 'name' }
  | { type: 'field'; field: string }
  | { type: 'summary'; statistic: string }
  | { type: 'sample'; id: number };

const IDS_AT_ONCE = 4096;

export function revisionOf(staging: Staging): number {
  return staging.meta.get('revision') ?? 0;
}

/** Reads a sheet's rows and cells, whether they are features' or samples'. */
export class Sheet {
  readonly of: SheetType['of'];
  readonly layer: Layer | undefined;
  readonly kind: Kind;
  /** Empty unless the cells are calls. */
  readonly codes: readonly { symbol: string; call: number }[];

  constructor(
    readonly staging: Staging,
    readonly key: SheetKey,
  ) {
    ({ of: this.of, layer: this.layer } = SHEETS[key]);
    this.kind = staging.bundle().kind;
    this.codes = key === 'genotypes' ? (staging.settings.get('genotypeCodes') ?? []) : [];
  }

  address(key: string): Address {
    if (key === 'name') return { type: 'name' };
    const [, type, rest = ''] = /^(\w+):(.+)$/s.exec(key) ?? [];
    if (type === 'field') return { type, field: rest };
    if (this.layer && type === 'sample' && /^\d{1,9}$/.test(rest)) return { type, id: Number(rest) };
    if (this.layer && type === 'summary' && /^(present|mean|sd)$/.test(rest))
      return { type, statistic: rest };
    throw new Refusal('malformed', `The sheet ${quoted(this.key)} has no column ${quoted(key)}.`);
  }

  subject(id: number): Subject | undefined {
    if (this.of === 'sample') return this.staging.samples.get(id);
    const feature = this.staging.features.get(id);
    return feature?.axis === this.of ? feature : undefined;
  }

  /** It takes the checks' running count, because counting afresh would read every row. */
  extent(): { count: number; first: number; last: number } {
    const { of, staging } = this;
    const count = of === 'sample' ? staging.samples.count() : readTotals(staging)[of].rows;
    const table = of === 'sample' ? 'sample' : `feature WHERE +axis = '${of}'`;
    const end = (order: 'ASC' | 'DESC'): number =>
      staging.connection.sql<{ id: number }>(`SELECT id FROM ${table} ORDER BY id ${order} LIMIT 1`).get()
        ?.id ?? 0;
    return count === 0 ? { count, first: 0, last: 0 } : { count, first: end('ASC'), last: end('DESC') };
  }

  /** In the order of reading. */
  ids(): Generator<number> {
    const rows = this.of === 'sample' ? 'sample WHERE' : `feature WHERE +axis = '${this.of}' AND`;
    return this.pagedIds(`SELECT id FROM ${rows} id > ? ORDER BY id`);
  }

  /** `select` gives ids in rising order, above its last parameter. */
  *pagedIds(select: string, ...parameters: string[]): Generator<number> {
    const page = this.staging.connection.sql<number>(`${select} LIMIT ${IDS_AT_ONCE}`).pluck();
    for (let after: number | undefined = -1; after !== undefined;) {
      const ids: number[] = page.all(...parameters, after);
      yield* ids;
      after = ids.at(-1);
    }
  }

  /** Gives a row's cells, and unpacks its vector only if one of those is asked for. */
  reader(subject: Subject): (address: Address) => Cell {
    let vector: Vector | undefined;
    return (address) => {
      switch (address.type) {
        case 'name':
          return subject.name;
        case 'field':
          return subject.fields.get(address.field) ?? null;
        case 'summary':
          return this.summary(subject.id)?.[address.statistic] ?? null;
        case 'sample':
          vector ??= this.staging.cells.get(subject.id)[this.layer ?? 'value'];
          return this.shown(vector.get(address.id));
      }
    };
  }

  /** A call is shown as its symbol. */
  shown(cell: Cell): Cell {
    return this.codes.find(({ call }) => call === cell)?.symbol ?? cell;
  }

  private summary(id: number): Record<string, number | null> | undefined {
    return this.staging.connection
      .sql<Record<string, number | null>>('SELECT present, mean, sd FROM summary WHERE id = ?')
      .get(id);
  }
}
