import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { CatalogWrite } from '../catalog-write.js';
import type { SampleChange } from '../catalog.dto.js';
import { locatePopulation, type PopulationAddress } from '../locate.js';
import type { Population } from '../records/population.entity.js';
import { findSamples, type Member, withPopulations } from '../records/samples.js';
import { under } from '../sql.js';
import { requireUnused } from './record-store.js';
import type { ListQuery } from './registry.dto.js';

export type SampleAddress = PopulationAddress & { sample: string };
/** With the names of all its populations. */
export type ListedSample = Member & { populations: string[] };

function membersOf(population: Population, condition: string): string {
  return `FROM StrainXRef x JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId
    WHERE ${under(population.key, 'x')} AND ${condition}`;
}

async function select(
  database: EntityManager,
  { speciesId }: Population,
  from: string,
  parameters: unknown[],
): Promise<ListedSample[]> {
  const rows = await database.query<(Omit<Member, 'aliases'> & { aliases: string })[]>(
    `SELECT s.Id AS id, s.Name AS name, s.Symbol AS symbol, s.Aliases AS aliases ${from}`,
    parameters,
  );
  const samples = await withPopulations(database, speciesId, rows);
  return rows.map((row, at) => ({
    ...row,
    aliases: JSON.parse(row.aliases) as string[],
    populations: samples[at]?.populations.map(({ name }) => name) ?? [],
  }));
}

async function locateSample(
  database: EntityManager,
  address: SampleAddress,
): Promise<{ speciesId: number; sample: ListedSample }> {
  const { population } = await locatePopulation(database, address);
  const [sample] = await select(database, population, membersOf(population, 's.NameKey = ?'), [
    nameKey(address.sample),
  ]);
  if (sample) return { speciesId: population.speciesId, sample };
  throw new Refusal(
    'absent',
    `The population ${quoted(population.name)} has no sample ${quoted(address.sample)}.`,
  );
}

/** The samples that a population already has. */
@Injectable()
export class SampleService {
  constructor(private readonly store: MainStore) {}

  /** In the population's order. The search looks through names, symbols and aliases. */
  async list(
    address: PopulationAddress,
    { q = '', page = 1 }: ListQuery,
    size: number,
  ): Promise<{ total: number; samples: ListedSample[] }> {
    const { reader } = this.store;
    const { population } = await locatePopulation(reader, address);
    const from = membersOf(
      population,
      "instr(concat_ws(' ', s.NameKey, lower(s.Symbol), lower(s.Aliases)), ?) > 0",
    );
    const [row] = await reader.query<{ total: number }[]>(`SELECT count(*) AS total ${from}`, [nameKey(q)]);
    const paged = `${from} ORDER BY x.OrderId LIMIT ${size} OFFSET ${(page - 1) * size}`;
    return { total: row?.total ?? 0, samples: await select(reader, population, paged, [nameKey(q)]) };
  }

  async get(address: SampleAddress): Promise<ListedSample> {
    return (await locateSample(this.store.reader, address)).sample;
  }

  /** The sample changes in all its populations. */
  edit(address: SampleAddress, change: SampleChange): Promise<ListedSample> {
    return this.store.transaction(async (transaction) => {
      await CatalogWrite.open(transaction, address.species);
      const { speciesId, sample: was } = await locateSample(transaction, address);
      const name = change.name ?? was.name;
      const symbol = change.symbol === undefined ? was.symbol : change.symbol;
      const aliases = change.aliases ?? was.aliases;
      if (name !== was.name) {
        const receipts = `StrainXRef x JOIN Receipt r ON r.SpeciesId = x.SpeciesId AND r.PopulationId = x.PopulationId
          WHERE ${under({ speciesId, strainId: was.id }, 'x')}`;
        await requireUnused(transaction, was.name, receipts);
        const [namesake] = (await findSamples(transaction, speciesId, [name])).values();
        if (namesake && namesake.id !== was.id) {
          const message = `The species already has the sample ${quoted(namesake.name)}. Choose another name.`;
          throw new Refusal('conflict', message, { field: 'name' });
        }
      }
      await transaction.query(
        `UPDATE Strain SET Name = ?, NameKey = ?, Symbol = ?, Aliases = ? WHERE ${under({ speciesId, id: was.id })}`,
        [name, nameKey(name), symbol, JSON.stringify(aliases)],
      );
      return { ...was, name, symbol, aliases };
    });
  }
}
