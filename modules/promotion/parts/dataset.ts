/* What genotype and expression datasets share: their own samples, and features that are records of the catalog. */
import type { EntityManager } from 'typeorm';
import type { KeyPrefix } from '../../catalog/index.js';
import type { Known } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  type Axis,
  type Feature,
  type Layer,
  LAYERS,
  type MatrixRow,
  PART_OF_AXIS,
  type Sample,
  type Staging,
} from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { Row } from '../ledger.js';
import { findByName, findOneByName, type NamedRow, namedRow, type NamedRows } from '../named-rows.js';
import type { Promotion } from '../promotion-part.js';
import type { FeatureVector, SampleColumn } from '../values/value-table.js';

/** A staged feature with its id in the catalog. */
export interface Catalogued<Columns = object> extends MatrixRow {
  id: number;
  /** The record, if the catalog had it before this promotion. */
  earlier?: NamedRow & Columns;
}

export function catalogChanged(change: string, remedy: string): Refusal {
  return new Refusal(
    'conflict',
    `The catalog has changed since this submission was checked: ${change}. Nothing was promoted. Request changes, so that ${remedy}.`,
  );
}

/** What the checks were told of a feature, which is what the submitter and the curator have seen. */
export function knownWhenChecked<Of extends Axis>(
  staging: Staging,
  axis: Of,
  name: string,
): Extract<Known, { axis: Of }> | undefined {
  const row = staging.connection
    .sql<{ body: string }>('SELECT body FROM known WHERE axis = ? AND name_key = ?')
    .get(axis, nameKey(name));
  return row && (JSON.parse(row.body) as Extract<Known, { axis: Of }>);
}

export async function assertDatasetIsNew(
  { write, population }: Promotion,
  table: string,
  name: string,
): Promise<void> {
  const existing = await findOneByName(write.transaction, { table, parent: population.key }, name);
  if (!existing) return;
  throw catalogChanged(
    `${quoted(population.name)} now has the dataset ${quoted(existing.name)}, and a dataset is never overwritten`,
    'this one can be given another name',
  );
}

/** The id of a record of the species that the submission names. */
export async function speciesRecordId(
  database: EntityManager,
  table: 'Assembly' | 'GeneChip',
  speciesId: number | undefined,
  name: string | undefined,
): Promise<number | undefined> {
  if (speciesId === undefined || name === undefined) return undefined;
  return (await findOneByName(database, { table, parent: { speciesId } }, name))?.id;
}

/** The samples of an axis' own files, in their order there. Those that a fix has given a number follow. */
export function datasetSamples(
  staging: Staging,
  axis: Axis,
  numbered: ReadonlySet<number> = new Set(),
): Sample[] {
  const role = axis === 'marker' ? 'geno' : 'pheno';
  const files = new Set(staging.sources.files().flatMap((file) => (file.role === role ? file.id : [])));
  const nowhere = [Number.MAX_SAFE_INTEGER, 0] as const;
  return staging
    .promotedSamples()
    .filter(({ id, parts }) => parts.includes(PART_OF_AXIS[axis]) || numbered.has(id))
    .map((sample) => ({ sample, place: sample.places.find(([file]) => files.has(file)) ?? nowhere }))
    .sort(({ place: a }, { place: b }) => a[0] - b[0] || a[1] - b[1])
    .map(({ sample }) => sample);
}

/** Collects a dataset's samples while its features go by. */
export class SampleList {
  private readonly unlisted: SampleColumn[];
  private readonly numbered = new Set<number>();

  constructor(
    private readonly staging: Staging,
    private readonly axis: Axis,
    private readonly columns: readonly SampleColumn[],
  ) {
    const listed = new Set(datasetSamples(staging, axis).map(({ id }) => id));
    this.unlisted = columns.filter(({ stagedId }) => !listed.has(stagedId));
  }

  see({ cells }: MatrixRow): void {
    for (const { stagedId } of this.unlisted) {
      if (LAYERS.some((layer) => !Number.isNaN(cells[layer].number(stagedId)))) this.numbered.add(stagedId);
    }
  }

  rows(): Row[] {
    const ids = new Map(this.columns.map(({ stagedId, id }) => [stagedId, id]));
    return datasetSamples(this.staging, this.axis, this.numbered).map(({ id }, at) => ({
      strainId: ids.get(id) ?? null,
      orderId: at + 1,
    }));
  }
}

/** Pairs features with the catalog's records by name, adding those that it lacks and changing none. */
export async function catalogued<Columns>(
  promotion: Promotion,
  records: NamedRows & { detailsOf: (feature: Feature) => Row },
  batch: readonly MatrixRow[],
): Promise<Catalogued<Columns>[]> {
  const { write, ledger } = promotion;
  const { table, parent, detailsOf } = records;
  const stored = await findByName<Columns>(
    write.transaction,
    records,
    batch.map(({ feature }) => feature.name),
  );
  const absent = batch.filter(({ feature }) => !stored.has(nameKey(feature.name)));
  let nextId = absent.length > 0 ? await write.reserveIds(table, parent, absent.length) : 0;
  const features = batch.map(({ feature, cells }): Catalogued<Columns> => {
    const earlier = stored.get(nameKey(feature.name));
    return { feature, cells, id: earlier?.id ?? nextId++, earlier };
  });
  const added = features.filter(({ earlier }) => !earlier);
  await ledger.addRows(
    table,
    parent,
    added.map(({ id, feature }) => Object.assign(namedRow(promotion, id, feature.name), detailsOf(feature))),
  );
  return features;
}

/** In the order of their ids, as a block needs them. */
export function layerOf(features: readonly Catalogued[], layer: Layer): FeatureVector[] {
  return features
    .map(({ id, feature, cells }) => ({ id, name: feature.name, numbers: cells[layer].numbers }))
    .sort((a, b) => a.id - b.id);
}

/** A parent that the catalog does not have yet has none. */
export async function namesUnder(
  database: EntityManager,
  table: string,
  parent: KeyPrefix | undefined,
): Promise<string[]> {
  return parent ? [...(await findByName(database, { table, parent })).values()].map(({ name }) => name) : [];
}
