import { Injectable } from '@nestjs/common';
import { MainStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { listed, quoted } from '../words/index.js';
import { CatalogWrite, findNamed } from './catalog-write.js';
import { locatePopulation, locateSpecies, type PopulationAddress } from './locate.js';
import { Population } from './records/population.entity.js';
import {
  type CatalogSample,
  enrol,
  listMembers,
  type Member,
  planEnrolment,
  type SampleRequest,
} from './records/samples.js';
import { Species } from './records/species.entity.js';

export type SpeciesSummary = Pick<Species, 'id' | 'name' | 'scientificName' | 'family' | 'taxonomyId'>;
export type PopulationSummary = Pick<
  Population,
  'id' | 'speciesId' | 'name' | 'fullName' | 'code' | 'geneticType'
>;

export interface PopulationRequest {
  name: string;
  fullName?: string;
  code?: string;
  geneticType?: string;
}

export interface AddedSamples {
  /** New to the species. */
  created: number;
  /** Already in another population of the species. */
  joined: number;
  alreadyMembers: number;
}

function summarise({ id, speciesId, name, fullName, code, geneticType }: Population): PopulationSummary {
  return { id, speciesId, name, fullName, code, geneticType };
}

/** `“1” (in F2-iron) and “2” (in F2-iron)`. */
export function listedClashes(clashes: readonly CatalogSample[]): string {
  return listed(
    clashes.map(
      ({ name, populations }) => `${quoted(name)} (in ${listed(populations.map((each) => each.name))})`,
    ),
  );
}

/** The catalog as curators and forms see it. */
@Injectable()
export class CatalogService {
  constructor(private readonly store: MainStore) {}

  async listSpecies(): Promise<SpeciesSummary[]> {
    const all = await this.store.reader.find(Species, { order: { id: 'ASC' } });
    return all.map(({ id, name, scientificName, family, taxonomyId }) => ({
      id,
      name,
      scientificName,
      family,
      taxonomyId,
    }));
  }

  /** A species that the catalog lacks has none. */
  async listPopulations(speciesName: string): Promise<PopulationSummary[]> {
    const species = await findNamed(this.store.reader, Species, {}, speciesName);
    return species ? this.populationsOf(species) : [];
  }

  /** Refuses a species that the catalog lacks. */
  async populationsOfKnownSpecies(speciesName: string): Promise<PopulationSummary[]> {
    return this.populationsOf(await locateSpecies(this.store.reader, speciesName));
  }

  async getPopulation(address: PopulationAddress): Promise<PopulationSummary> {
    return summarise((await locatePopulation(this.store.reader, address)).population);
  }

  async listSamples(address: PopulationAddress): Promise<Member[]> {
    const { population } = await locatePopulation(this.store.reader, address);
    return listMembers(this.store.reader, population);
  }

  addPopulation(speciesName: string, request: PopulationRequest): Promise<PopulationSummary> {
    const { name, fullName, code, geneticType } = request;
    return this.store.transaction(async (transaction) => {
      const write = await CatalogWrite.open(transaction, speciesName);
      const species = await locateSpecies(transaction, speciesName);
      const details = { fullName, code, geneticType };
      const { record, created } = await write.findOrCreate(
        Population,
        { speciesId: species.id },
        name,
        details,
      );
      if (created) return summarise(record);
      throw new Refusal(
        'conflict',
        `The species ${quoted(species.name)} already has the population ${quoted(record.name)}. Use it, or choose another name.`,
      );
    });
  }

  addSamples(address: PopulationAddress, samples: readonly SampleRequest[]): Promise<AddedSamples> {
    return this.store.transaction(async (transaction) => {
      const write = await CatalogWrite.open(transaction, address.species);
      const { population } = await locatePopulation(transaction, address);
      const enrolment = await planEnrolment(transaction, population.key, samples);
      const { clashes, unknown, joining, members } = enrolment;
      if (clashes.length > 0) {
        throw new Refusal(
          'conflict',
          `Another population of the species already has ${listedClashes(clashes)}, so no sample was added. ` +
            'If it is the same individual, send it with "sameIndividual": true. If not, give it another name, such as one with a prefix.',
          {
            samples: clashes.map(({ name, populations }) => ({
              name,
              populations: populations.map((each) => each.name),
            })),
          },
        );
      }
      await enrol(write, population, enrolment);
      return { created: unknown.length, joined: joining.length, alreadyMembers: members.length };
    });
  }

  private async populationsOf(species: Species): Promise<PopulationSummary[]> {
    const where = { speciesId: species.id };
    return (await this.store.reader.find(Population, { where, order: { nameKey: 'ASC' } })).map(summarise);
  }
}
