import type { EntityManager } from 'typeorm';
import { Refusal } from '../../refusal/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import { CatalogWrite } from '../catalog-write.js';
import { locateSpecies } from '../locate.js';
import { type KeyPrefix, under } from '../sql.js';
import { readClassifications, writeClassification } from './classification.js';
import { type FieldValues, pickFields, readFields } from './fields.js';
import { nearDuplicates } from './near-duplicates.js';
import { type RecordType, type RecordTypeName, SPECIES } from './record-types.js';

/** Names, as a route's parameters give them: `{ species: 'mouse', tissue: 'liver' }`. */
export type RecordAddress = Partial<Record<RecordTypeName, string>>;
export type CatalogRecord = FieldValues & { id: number; name: string };

export interface Saved {
  record: CatalogRecord;
  /** The names of the records that it may duplicate. */
  nearDuplicates: string[];
  /** The naming conventions that it departs from. */
  warnings: string[];
}

export interface SaveOptions {
  /** Refuse a name that is a near-duplicate, so that the curator can think again. */
  wary?: boolean;
}

async function parentOf(
  database: EntityManager,
  type: RecordType,
  address: RecordAddress,
): Promise<KeyPrefix> {
  return type === SPECIES ? {} : { speciesId: (await locateSpecies(database, address.species ?? '')).id };
}

/** The classification has a table of its own. */
function columnsOf(type: RecordType, values: FieldValues): FieldValues {
  return pickFields(
    type.fields.filter(({ group }) => !group),
    values,
  );
}

export async function listRecords(
  database: EntityManager,
  type: RecordType,
  address: RecordAddress,
): Promise<CatalogRecord[]> {
  const parent = await parentOf(database, type, address);
  const order = type === SPECIES ? ({ id: 'ASC' } as const) : ({ nameKey: 'ASC' } as const);
  const rows = await database.find(type.entity, { where: parent, order });
  const classifications = type === SPECIES ? await readClassifications(database) : undefined;
  return rows.map((row) => {
    const values = { ...pickFields(type.fields, row), ...classifications?.get(row.id) };
    return { id: row.id, ...parent, ...values, name: row.name };
  });
}

export async function getRecord(
  database: EntityManager,
  recordType: RecordType,
  address: RecordAddress,
): Promise<CatalogRecord> {
  const { type } = recordType;
  const records = await listRecords(database, recordType, address);
  const name = address[type] ?? '';
  const record = records.find((each) => nameKey(each.name) === nameKey(name));
  if (record) return record;
  const holder = type === 'species' ? 'The catalog' : `The species ${quoted(address.species ?? '')}`;
  throw new Refusal('absent', `${holder} has no ${type} ${quoted(name)}. Check its spelling.`);
}

/** Refuses a name that is taken, and gives the names that it is close to. */
function compare(
  type: RecordType,
  values: FieldValues,
  others: readonly CatalogRecord[],
  { wary }: SaveOptions,
): string[] {
  const namesake = others.find(({ name }) => nameKey(name) === nameKey(String(values.name)));
  if (namesake) {
    const message = `There is already the ${type.type} ${quoted(namesake.name)}. Use it, or choose another name.`;
    throw new Refusal('conflict', message, { field: 'name' });
  }
  const near = nearDuplicates(type, values, others);
  if (!wary || near.length === 0) return near;
  throw new Refusal(
    'conflict',
    `This may be the same ${type.type} as ${listed(near.map((name) => quoted(name)))}. If it is not, say so below and save again.`,
    { field: 'distinct' },
  );
}

export async function addRecord(
  transaction: EntityManager,
  type: RecordType,
  address: RecordAddress,
  input: object | undefined,
  options: SaveOptions = {},
): Promise<Saved> {
  const values = readFields(type.fields, input);
  const name = String(values.name);
  const write = await CatalogWrite.open(transaction, address.species ?? name);
  const parent = await parentOf(transaction, type, address);
  const near = compare(type, values, await listRecords(transaction, type, address), options);
  const { id } = (await write.findOrCreate(type.entity, parent, name, columnsOf(type, values))).record;
  if (type === SPECIES) await writeClassification(transaction, id, values);
  return {
    record: { id, ...parent, ...values, name },
    nearDuplicates: near,
    warnings: type.advice?.(values) ?? [],
  };
}

/** `change` may depend on the record as it is once the species' lock is held. */
export async function editRecord(
  transaction: EntityManager,
  type: RecordType,
  address: RecordAddress,
  change: (was: CatalogRecord) => object | undefined,
  options: SaveOptions = {},
): Promise<Saved> {
  await CatalogWrite.open(transaction, address.species ?? '');
  const parent = await parentOf(transaction, type, address);
  const was = await getRecord(transaction, type, address);
  const values = readFields(type.fields, change(was), was);
  const name = String(values.name);
  const renamed = name !== was.name;
  if (renamed && type.identifies) {
    const [table, column] = type.identifies;
    await requireUnused(transaction, was.name, `${table} WHERE ${under({ ...parent, [column]: was.id })}`);
  }
  // Drafts that already go by the new name must see that the catalog has changed.
  if (renamed && type === SPECIES) await CatalogWrite.open(transaction, name);
  const others = (await listRecords(transaction, type, address)).filter(({ id }) => id !== was.id);
  const near = compare(type, values, others, { wary: renamed && options.wary });
  await transaction.update(
    type.entity,
    { ...parent, id: was.id },
    { ...columnsOf(type, values), nameKey: nameKey(name) },
  );
  if (type === SPECIES) await writeClassification(transaction, was.id, values);
  return { record: { ...was, ...values, name }, nearDuplicates: near, warnings: type.advice?.(values) ?? [] };
}

/** Refuses a change of name if there are any `uses`, which is what follows FROM in a query. */
export async function requireUnused(database: EntityManager, name: string, uses: string): Promise<void> {
  if ((await database.query<unknown[]>(`SELECT 1 FROM ${uses} LIMIT 1`)).length === 0) return;
  throw new Refusal(
    'conflict',
    `Promoted data goes by the name ${quoted(name)}, so it can no longer change. The other details can.`,
    { field: 'name' },
  );
}
