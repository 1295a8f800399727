import type { EntityManager } from 'typeorm';
import type { GenotypeCodes, StudyFacts } from '../../formats/index.js';
import { type KeyPrefix, under } from '../sql.js';
import type { Dataset } from './dataset.js';
import type { PromotedFeature } from './promoted-matrix.js';

/** What a genotype dataset's control file said, and the symbols of its calls. */
export interface GenotypeFacts extends StudyFacts {
  codes: GenotypeCodes;
}

export interface MarkerPosition {
  assembly: string;
  chr: string;
  mb: number;
}

export async function genotypeFacts(database: EntityManager, { key }: Dataset): Promise<GenotypeFacts> {
  const { genoFreezeId: id = 0, ...population } = key;
  const [row] = await database.query<{ crossType: string | null; study: string | null }[]>(
    `SELECT CrossType AS crossType, OtherFields AS study FROM GenoFreeze WHERE ${under({ ...population, id })}`,
  );
  return {
    ...(JSON.parse(row?.study ?? '{}') as StudyFacts),
    crossType: row?.crossType ?? undefined,
    codes: await database.query<GenotypeCodes>(
      `SELECT Symbol AS symbol, value AS \`call\` FROM GenoCode WHERE ${under(key)} ORDER BY Id`,
    ),
  };
}

/** On every assembly that has the marker. */
export function markerPositions(
  database: EntityManager,
  { speciesId }: KeyPrefix,
  marker: PromotedFeature,
): Promise<MarkerPosition[]> {
  return database.query(
    `SELECT a.Name AS assembly, c.Name AS chr, p.Mb AS mb FROM Assembly a
     JOIN GenoPosition p ON p.SpeciesId = a.SpeciesId AND p.AssemblyId = a.Id AND p.GenoId = ?
     JOIN Chromosome c ON c.SpeciesId = p.SpeciesId AND c.AssemblyId = p.AssemblyId AND c.Id = p.ChromosomeId
     WHERE a.SpeciesId = ? ORDER BY a.Id`,
    [marker.recordId, speciesId],
  );
}
