import { Injectable } from '@nestjs/common';
import type { CatalogFacts, CatalogView, Known, Target } from '../checks/index.js';
import { MainStore } from '../database/index.js';
import { PROMOTED_PARTS } from '../formats/index.js';
import { nameKey } from '../words/index.js';
import { findNamed, stampScope } from './catalog-write.js';
import { readCounter } from './counter.js';
import { knownMarkers, knownPhenotypes, knownProbeSets, knownSamples } from './known.js';
import { lookUp } from './locate.js';
import { Assembly, Chromosome } from './records/assembly.entity.js';
import { Platform } from './records/platform.entity.js';
import type { Population } from './records/population.entity.js';
import { listMembers } from './records/samples.js';
import type { Species } from './records/species.entity.js';
import { under } from './sql.js';

interface Found {
  species: Species;
  population: Population | null;
  assembly: Assembly | null;
}

/** The name of the genotype dataset that a submission makes. */
export function genotypeDatasetName(target: Target): string {
  return target.dataset ?? `${target.population.trim()}Geno`;
}

/** Tells the checks what the catalog knows of a submission's target. */
@Injectable()
export class CatalogViewService {
  constructor(private readonly store: MainStore) {}

  async stamp(target: Target): Promise<string> {
    const { kind, species, population, assembly, platform, dataset } = target;
    const writes = await readCounter(this.store.reader, stampScope(species));
    return JSON.stringify([writes, kind, species, population, assembly, platform, dataset]);
  }

  async view(target: Target, ownerId: number): Promise<CatalogView> {
    const { reader } = this.store;
    // The stamp is read first: a write during the rest then makes this view stale, and never wrongly fresh.
    const stamp = await this.stamp(target);
    const { species, population } = await lookUp(reader, target);
    if (!species) {
      return {
        facts: { stamp, members: [], categories: [], assemblies: [], datasetExists: false },
        known: [],
      };
    }
    const assembly = await findNamed(reader, Assembly, { speciesId: species.id }, target.assembly ?? '');
    const found = { species, population, assembly };
    return {
      facts: { stamp, ...(await this.facts(target, found)) },
      known: { [Symbol.asyncIterator]: () => this.known(target, found, ownerId) },
    };
  }

  private async facts(
    target: Target,
    { species, population, assembly }: Found,
  ): Promise<Omit<CatalogFacts, 'stamp'>> {
    const { reader } = this.store;
    const speciesId = species.id;
    const members = population ? await listMembers(reader, population) : [];
    const categories = await reader.query<{ name: string }[]>(
      'SELECT Name AS name FROM DescriptionCategory WHERE Family = ? ORDER BY NameKey',
      [species.family],
    );
    const assemblies = await reader.find(Assembly, { where: { speciesId }, order: { id: 'ASC' } });
    const stored = assembly
      ? await reader.find(Chromosome, { where: { speciesId, assemblyId: assembly.id }, order: { id: 'ASC' } })
      : [];
    // A promotion adds only the chromosomes that its markers are on, which says nothing of the others.
    const chromosomes = stored.filter(({ length, receiptId }) => length !== null || receiptId === null);
    return {
      members: members.map(({ name, aliases }) => ({ name, aliases })),
      categories: categories.map(({ name }) => name),
      geneticType: population?.geneticType ?? undefined,
      chromosomes:
        chromosomes.length > 0 ? chromosomes.map(({ name, length }) => ({ name, length })) : undefined,
      assemblies: assemblies.map(({ name }) => name),
      datasetExists: population !== null && (await this.datasetExists(target, population)),
    };
  }

  private async datasetExists(target: Target, population: Population): Promise<boolean> {
    const has = async (table: string, name: string): Promise<boolean> => {
      const select = `SELECT 1 FROM ${table} WHERE ${under(population.key)} AND NameKey = ?`;
      return (await this.store.reader.query<unknown[]>(select, [nameKey(name)])).length > 0;
    };
    if (target.kind === 'expression') return has('ProbeSetFreeze', target.dataset ?? '');
    return (
      PROMOTED_PARTS[target.kind].includes('genotypes') && has('GenoFreeze', genotypeDatasetName(target))
    );
  }

  private async *known(
    target: Target,
    { species, population, assembly }: Found,
    ownerId: number,
  ): AsyncGenerator<Known[]> {
    const { reader } = this.store;
    const parts = PROMOTED_PARTS[target.kind];
    yield* knownSamples(reader, species.id);
    if (target.kind === 'expression') {
      const platform = await findNamed(reader, Platform, { speciesId: species.id }, target.platform ?? '');
      if (platform) yield* knownProbeSets(reader, platform);
    } else if (population && parts.includes('traits')) {
      yield* knownPhenotypes(reader, population, ownerId);
    }
    if (parts.includes('genotypes')) yield* knownMarkers(reader, species.id, assembly);
  }
}
