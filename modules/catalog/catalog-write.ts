import type { EntityManager, FindOptionsWhere } from 'typeorm';
import { Refusal } from '../refusal/index.js';
import { nameKey, quoted } from '../words/index.js';
import { advanceCounter } from './counter.js';
import type { NamedRecord } from './records/named-record.js';
import type { KeyPrefix } from './sql.js';

/** In characters, for a species, population, platform, tissue, assembly, study or dataset. */
export const LONGEST_CATALOG_NAME = 100;

type RecordClass<Entity> = new () => Entity;

/** The counter that is both a species' lock and its stamp. It goes by name, so that it covers a new species. */
export function stampScope(speciesName: string): string {
  return `stamp/${nameKey(speciesName)}`;
}

export function findNamed<Entity extends NamedRecord>(
  database: EntityManager,
  type: RecordClass<Entity>,
  parent: KeyPrefix,
  name: string,
): Promise<Entity | null> {
  return database.findOneBy(type, { ...parent, nameKey: nameKey(name) } as FindOptionsWhere<Entity>);
}

/**
 * The right to write to one species' records until the transaction ends. Writers of a species take turns,
 * so what one finds absent is still absent when it creates it.
 */
export class CatalogWrite {
  private constructor(
    readonly transaction: EntityManager,
    /** The promotion that the new records will point to. */
    readonly receiptId: number | null,
  ) {}

  /** Takes the species' lock and raises its stamp. Counters that span species are locked after it. */
  static async open(
    transaction: EntityManager,
    speciesName: string,
    receiptId: number | null = null,
  ): Promise<CatalogWrite> {
    if (Array.from(speciesName.trim()).length > LONGEST_CATALOG_NAME) {
      throw new Refusal(
        'malformed',
        `The species name ${quoted(speciesName)} is longer than ${LONGEST_CATALOG_NAME} characters. Shorten it.`,
      );
    }
    await advanceCounter(transaction, stampScope(speciesName), 1);
    return new CatalogWrite(transaction, receiptId);
  }

  /** The same right, for records that are another promotion's. */
  onBehalfOf(receiptId: number): CatalogWrite {
    return new CatalogWrite(this.transaction, receiptId);
  }

  /** Reserves `count` consecutive ids under a parent, and gives the first. They start at 1. */
  async reserveIds(table: string, parent: KeyPrefix, count: number): Promise<number> {
    const scope = [table, ...Object.values(parent)].join('/');
    return (await advanceCounter(this.transaction, scope, count)) - count + 1;
  }

  /** A record that exists is left as it is, whatever `details` says. */
  async findOrCreate<Entity extends NamedRecord>(
    type: RecordClass<Entity>,
    parent: KeyPrefix,
    name: string,
    details: Partial<Entity> = {},
  ): Promise<{ record: Entity; created: boolean }> {
    const { transaction, receiptId } = this;
    const found = await findNamed(transaction, type, parent, name);
    if (found) return { record: found, created: false };
    const { tableName } = transaction.dataSource.getMetadata(type);
    const id = await this.reserveIds(tableName, parent, 1);
    const identity = { ...parent, id, name: name.trim(), nameKey: nameKey(name), receiptId };
    await transaction.insert<NamedRecord>(type, { ...details, ...identity });
    const record = await findNamed(transaction, type, parent, name);
    if (record?.name !== identity.name)
      throw new Error(`${tableName} did not keep the name ${quoted(name)}.`);
    return { record, created: true };
  }
}
