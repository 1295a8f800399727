import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { MainStore } from '../../database/index.js';
import type { Actor } from '../../web/index.js';
import { matchesSearch } from './classification.js';
import { CatalogCompletion } from './completion.handler.js';
import {
  addRecord,
  type CatalogRecord,
  editRecord,
  getRecord,
  listRecords,
  type RecordAddress,
  type Saved,
  type SaveOptions,
} from './record-store.js';
import { type RecordType, SPECIES, SPECIES_RECORD_TYPES } from './record-types.js';
import type { SpeciesQuery } from './registry.dto.js';

export interface SpeciesChoices {
  name: string;
  scientificName: string | null;
  /** The names of its records, by type. */
  names: Record<string, string[]>;
}

/** Species and what belongs to them, as curators manage them. */
@Injectable()
export class RecordService {
  constructor(
    private readonly store: MainStore,
    private readonly completion: CatalogCompletion,
  ) {}

  async list(
    type: RecordType,
    address: RecordAddress,
    { q = '', rank }: SpeciesQuery = {},
  ): Promise<CatalogRecord[]> {
    const records = await listRecords(this.store.reader, type, address);
    return records.filter((record) => matchesSearch(record, q, rank));
  }

  get(type: RecordType, address: RecordAddress): Promise<CatalogRecord> {
    return getRecord(this.store.reader, type, address);
  }

  add(
    actor: Actor,
    type: RecordType,
    address: RecordAddress,
    input?: object,
    options?: SaveOptions,
  ): Promise<Saved> {
    return this.save(actor, type, (transaction) => addRecord(transaction, type, address, input, options));
  }

  edit(
    actor: Actor,
    type: RecordType,
    address: RecordAddress,
    input?: object,
    options?: SaveOptions,
  ): Promise<Saved> {
    return this.save(actor, type, (transaction) =>
      editRecord(transaction, type, address, () => input, options),
    );
  }

  /** Everything that a submission's target can name. */
  async choices(): Promise<SpeciesChoices[]> {
    const { reader } = this.store;
    const choices = new Map<number, SpeciesChoices>();
    for (const { id, name, scientificName } of await this.list(SPECIES, {})) {
      const names = Object.fromEntries(SPECIES_RECORD_TYPES.map(({ type }) => [type, []]));
      choices.set(id, { name, scientificName: scientificName ? String(scientificName) : null, names });
    }
    for (const { type, entity } of SPECIES_RECORD_TYPES) {
      const rows = await reader.query<{ speciesId: number; name: string }[]>(
        `SELECT SpeciesId AS speciesId, Name AS name FROM ${reader.dataSource.getMetadata(entity).tableName} ORDER BY NameKey`,
      );
      for (const { speciesId, name } of rows) choices.get(speciesId)?.names[type]?.push(name);
    }
    return [...choices.values()];
  }

  private async save(
    actor: Actor,
    type: RecordType,
    write: (transaction: EntityManager) => Promise<Saved>,
  ): Promise<Saved> {
    const saved = await this.store.transaction(write);
    if (type.lookUp) await this.completion.offer(actor.id);
    return saved;
  }
}
