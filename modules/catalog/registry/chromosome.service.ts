import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { MainStore } from '../../database/index.js';
import { formatCount, nameKey, quoted } from '../../words/index.js';
import { CatalogWrite } from '../catalog-write.js';
import { Chromosome } from '../records/assembly.entity.js';
import { insertRows } from '../sql.js';
import { bareChromosome, parseChromSizes } from './chrom-sizes.js';
import { refuseLines } from './line-faults.js';
import { getRecord, type RecordAddress } from './record-store.js';
import { ASSEMBLY } from './record-types.js';
import type { ChromosomesBody } from './registry.dto.js';

async function chromosomesOf(
  database: EntityManager,
  address: RecordAddress,
): Promise<{ key: Record<'speciesId' | 'assemblyId', number>; chromosomes: Chromosome[] }> {
  const assembly = await getRecord(database, ASSEMBLY, address);
  const key = { speciesId: Number(assembly.speciesId), assemblyId: assembly.id };
  return { key, chromosomes: await database.find(Chromosome, { where: key, order: { id: 'ASC' } }) };
}

@Injectable()
export class ChromosomeService {
  constructor(private readonly store: MainStore) {}

  async list(address: RecordAddress): Promise<Pick<Chromosome, 'name' | 'length'>[]> {
    const { chromosomes } = await chromosomesOf(this.store.reader, address);
    return chromosomes.map(({ name, length }) => ({ name, length }));
  }

  /** All or nothing. It removes no chromosome, since markers may lie on it. */
  async load(
    address: RecordAddress,
    { sizes, replaceLengths }: ChromosomesBody,
  ): Promise<{ added: number; updated: number }> {
    const given = parseChromSizes(sizes);
    return this.store.transaction(async (transaction) => {
      const write = await CatalogWrite.open(transaction, address.species ?? '');
      const { key, chromosomes } = await chromosomesOf(transaction, address);
      const known = new Map(chromosomes.map((each) => [nameKey(bareChromosome(each.name)), each]));
      const changed = given.flatMap((size) => {
        const was = known.get(nameKey(size.name));
        return was && was.length !== size.length ? [{ ...size, was }] : [];
      });
      const conflicts = changed.flatMap(({ line, name, length, was }) =>
        was.length === null
          ? []
          : [
              {
                line,
                message: `${quoted(name)} has ${formatCount(length)} base pairs, but ${formatCount(was.length)} in the catalog.`,
              },
            ],
      );
      if (conflicts.length > 0 && !replaceLengths) {
        const advice =
          'Nothing was loaded. Is the file of another assembly? If it is right, choose to replace the lengths.';
        throw refuseLines('conflict', conflicts, advice, 'replaceLengths');
      }
      for (const { was, length } of changed)
        await transaction.update(Chromosome, { ...key, id: was.id }, { length });
      const fresh = given.filter(({ name }) => !known.has(nameKey(name)));
      const firstId = await write.reserveIds('Chromosome', key, fresh.length);
      const rows = fresh.map(({ name, length }, at) => ({
        ...key,
        id: firstId + at,
        name,
        nameKey: nameKey(name),
        length,
      }));
      await insertRows(transaction, 'Chromosome', rows);
      return { added: fresh.length, updated: changed.length };
    });
  }
}
