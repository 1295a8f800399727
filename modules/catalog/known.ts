import type { EntityManager } from 'typeorm';
import type { KnownMarker, KnownSample, KnownTrait } from '../checks/index.js';
import { visibleWith } from './clearance.js';
import type { Assembly } from './records/assembly.entity.js';
import type { Platform } from './records/platform.entity.js';
import type { Population } from './records/population.entity.js';
import { withPopulations } from './records/samples.js';
import { keyedPages, under } from './sql.js';

interface NamedRow {
  id: number;
  name: string;
}

/** `select` must end in its WHERE clause, and call the table that it pages through `t`. */
function pagesById<Row extends NamedRow>(database: EntityManager, select: string): AsyncGenerator<Row[]> {
  return keyedPages<Row>((last) =>
    database.query(`${select} AND t.Id > ? ORDER BY t.Id LIMIT 2000`, [last?.id ?? 0]),
  );
}

export async function* knownSamples(
  database: EntityManager,
  speciesId: number,
): AsyncGenerator<KnownSample[]> {
  const select = `SELECT Id AS id, Name AS name FROM Strain t WHERE ${under({ speciesId })}`;
  for await (const page of pagesById(database, select)) {
    const samples = await withPopulations(database, speciesId, page);
    yield samples.map(({ name, populations }) => ({
      axis: 'sample',
      name,
      populations: populations.map((population) => population.name),
    }));
  }
}

export async function* knownPhenotypes(
  database: EntityManager,
  population: Population,
  ownerId: number,
): AsyncGenerator<KnownTrait[]> {
  const select = `SELECT t.Id AS id, t.Name AS name, x.Id AS number, x.Fingerprint AS fingerprint
    FROM Phenotype t
    LEFT JOIN PublishXRef x ON x.SpeciesId = t.SpeciesId AND x.PopulationId = t.PopulationId AND x.PhenotypeId = t.Id
    WHERE ${under(population.key, 't')} AND ${visibleWith({ ownerId }, 't.ReceiptId')}`;
  for await (const page of pagesById<NamedRow & { number: number; fingerprint: string }>(database, select)) {
    yield page.map(({ name, number, fingerprint }) => ({
      axis: 'trait',
      name,
      promoted: { number, fingerprint },
    }));
  }
}

export async function* knownProbeSets(
  database: EntityManager,
  platform: Platform,
): AsyncGenerator<KnownTrait[]> {
  const select = `SELECT Id AS id, Name AS name, Symbol AS symbol, Description AS description, Chr AS chr,
      Mb AS mb, GeneId AS geneid, StrandGene AS strand_gene, StrandProbe AS strand_probe
    FROM ProbeSet t WHERE ${under({ speciesId: platform.speciesId, platformId: platform.id })}`;
  for await (const page of pagesById<NamedRow & Record<string, string | number | null>>(database, select)) {
    yield page.map(({ id, name, ...annotation }) => {
      const filled = Object.entries(annotation).filter(([, value]) => value !== null);
      return {
        axis: 'trait',
        name,
        fields: Object.fromEntries(filled.map(([field, value]) => [field, String(value)])),
      };
    });
  }
}

export async function* knownMarkers(
  database: EntityManager,
  speciesId: number,
  assembly: Assembly | null,
): AsyncGenerator<KnownMarker[]> {
  const select = `SELECT t.Id AS id, t.Name AS name, c.Name AS chr, p.Mb AS mb
    FROM Geno t
    LEFT JOIN GenoPosition p ON p.SpeciesId = t.SpeciesId AND p.AssemblyId = ${assembly?.id ?? 'NULL'} AND p.GenoId = t.Id
    LEFT JOIN Chromosome c ON c.SpeciesId = p.SpeciesId AND c.AssemblyId = p.AssemblyId AND c.Id = p.ChromosomeId
    WHERE ${under({ speciesId }, 't')}`;
  for await (const page of pagesById<NamedRow & { chr: string | null; mb: number | null }>(
    database,
    select,
  )) {
    yield page.map(({ name, chr, mb }) =>
      chr === null || mb === null ? { axis: 'marker', name } : { axis: 'marker', name, chr, mb },
    );
  }
}
