import type { EntityManager } from 'typeorm';
import { Refusal } from '../refusal/index.js';
import { quoted } from '../words/index.js';
import { findNamed } from './catalog-write.js';
import { Population } from './records/population.entity.js';
import { Species } from './records/species.entity.js';

export interface PopulationAddress {
  species: string;
  population: string;
}

export interface LocatedPopulation {
  species: Species;
  population: Population;
}

/** As much of an address as the catalog has. */
export async function lookUp(
  database: EntityManager,
  address: PopulationAddress,
): Promise<{ species: Species | null; population: Population | null }> {
  const species = await findNamed(database, Species, {}, address.species);
  const population =
    species && (await findNamed(database, Population, { speciesId: species.id }, address.population));
  return { species, population };
}

export async function locateSpecies(database: EntityManager, name: string): Promise<Species> {
  const species = await findNamed(database, Species, {}, name);
  if (species) return species;
  throw new Refusal(
    'absent',
    `The catalog has no species ${quoted(name)}. Use its common name, such as “mouse”.`,
  );
}

export async function locatePopulation(
  database: EntityManager,
  address: PopulationAddress,
): Promise<LocatedPopulation> {
  const species = await locateSpecies(database, address.species);
  const population = await findNamed(database, Population, { speciesId: species.id }, address.population);
  if (population) return { species, population };
  throw new Refusal(
    'absent',
    `The species ${quoted(species.name)} has no population ${quoted(address.population)}. Check its spelling.`,
  );
}
