import type { EntityManager } from 'typeorm';
import { kindHas, type Target } from '../checks/index.js';
import { nameKey } from '../words/index.js';
import { type CatalogWrite, findNamed } from './catalog-write.js';
import { Assembly } from './records/assembly.entity.js';
import type { NamedRecord } from './records/named-record.js';
import { Platform } from './records/platform.entity.js';
import { Population } from './records/population.entity.js';
import { Species } from './records/species.entity.js';
import { Tissue } from './records/tissue.entity.js';
import { pickFields } from './registry/fields.js';
import { nearDuplicates } from './registry/near-duplicates.js';
import { factsOf } from './registry/record-form.js';
import { RECORD_TYPES, type RecordTypeName, SPECIES } from './registry/record-types.js';
import type { KeyPrefix } from './sql.js';

/** A record that a promotion would add to the catalog. */
export interface NewRecord {
  type: RecordTypeName;
  table: string;
  name: string;
  /** What the submitter said of it. */
  details: { label: string; value: string | number }[];
  /** The names of the records that it may duplicate. */
  nearest: string[];
  /** The naming conventions that it departs from. */
  advice: string[];
}

/** Null for what the target does not name. */
export interface TargetRecords {
  species: Species;
  population: Population;
  assembly: Assembly | null;
  platform: Platform | null;
  tissue: Tissue | null;
  /** The tables that gained a row. */
  created: string[];
}

function nameIn(target: Target, type: RecordTypeName): string | undefined {
  return kindHas(target.kind, type) && target[type]?.trim() ? target[type] : undefined;
}

function proposalIn({ proposals }: Target, type: RecordTypeName): object {
  return (type === 'assembly' ? undefined : proposals?.[type]) ?? {};
}

export async function newInTarget(database: EntityManager, target: Target): Promise<NewRecord[]> {
  const species = await findNamed(database, Species, {}, target.species);
  const fresh: NewRecord[] = [];
  for (const recordType of RECORD_TYPES) {
    const { type, entity, fields, advice } = recordType;
    const name = nameIn(target, type);
    if (name === undefined) continue;
    const parent: object | null = recordType === SPECIES ? {} : species && { speciesId: species.id };
    const others = parent ? await database.find(entity, { where: parent, order: { id: 'ASC' } }) : [];
    if (others.some((other) => other.nameKey === nameKey(name))) continue;
    const values = pickFields(fields, { ...proposalIn(target, type), name });
    fresh.push({
      type,
      table: database.dataSource.getMetadata(entity).tableName,
      name,
      details: factsOf(fields, values),
      nearest: nearDuplicates(recordType, values, others),
      advice: advice?.(values) ?? [],
    });
  }
  return fresh;
}

/**
 * Makes whatever the target names and the catalog lacks, with the details that were proposed for it.
 * A receipt points to its population, and the other records point to the receipt: `insertReceipt` runs in between.
 */
export async function findOrCreateTarget(
  write: CatalogWrite,
  target: Target,
  insertReceipt?: (population: Population) => Promise<unknown>,
): Promise<TargetRecords> {
  const created: string[] = [];
  async function find<Entity extends NamedRecord>(
    entity: new () => Entity,
    type: RecordTypeName,
    parent: KeyPrefix,
  ): Promise<Entity> {
    const found = await write.findOrCreate(entity, parent, target[type] ?? '', proposalIn(target, type));
    if (found.created) created.push(write.transaction.dataSource.getMetadata(entity).tableName);
    return found.record;
  }
  const species = await find(Species, 'species', {});
  const parent = { speciesId: species.id };
  const population = await find(Population, 'population', parent);
  await insertReceipt?.(population);
  return {
    species,
    population,
    assembly: nameIn(target, 'assembly') ? await find(Assembly, 'assembly', parent) : null,
    platform: nameIn(target, 'platform') ? await find(Platform, 'platform', parent) : null,
    tissue: nameIn(target, 'tissue') ? await find(Tissue, 'tissue', parent) : null,
    created,
  };
}
