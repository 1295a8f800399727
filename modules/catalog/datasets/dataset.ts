import type { EntityManager } from 'typeorm';
import { findNamed } from '../catalog-write.js';
import { type Clearance, visibleWith } from '../clearance.js';
import type { LocatedPopulation } from '../locate.js';
import { PhenotypeDataset, phenotypeDatasetName } from '../records/phenotype-dataset.entity.js';
import { type KeyPrefix, under } from '../sql.js';
import { dataPath, fullIdentifier } from '../traits/identifier.js';

/** The kinds of which a population can have many datasets, each from one promotion. */
export const NAMED_KINDS = ['genotypes', 'expression'] as const;
export type NamedKind = (typeof NAMED_KINDS)[number];
export type DatasetKind = NamedKind | 'phenotypes';

export interface Dataset {
  kind: DatasetKind;
  /** The full identifier. */
  id: string;
  name: string;
  /** Of its page. */
  path: string;
  key: KeyPrefix;
}

type Detail = 'assembly' | 'crossType' | 'platform' | 'tissue' | 'study' | 'normalisation' | 'scale';

export interface NamedDataset extends Dataset {
  kind: NamedKind;
  title: string | null;
  exportPath: string;
  confidential: boolean;
  receiptId: number;
  ownerId: number;
  promotedAt: number;
  counts: { features: number; samples: number; values: number };
  details: Partial<Record<Detail, string | null>>;
}

interface DatasetRow extends Partial<Record<Detail, string | null>> {
  id: number;
  name: string;
  title: string | null;
  receiptId: number;
  ownerId: number;
  promotedAt: number;
  confidential: number;
  counts: string;
  platformId?: number;
  probeFreezeId?: number;
}

const nameIn = (table: string, id: string): string =>
  `(SELECT Name FROM ${table} WHERE ${table}.SpeciesId = d.SpeciesId AND ${table}.Id = ${id})`;

const SOURCES = {
  genotypes: {
    from: 'GenoFreeze d',
    details: `${nameIn('Assembly', 'd.AssemblyId')} AS assembly, d.CrossType AS crossType`,
    tables: { features: 'GenoXRef', samples: 'GenoFreezeStrain', values: 'GenoData' },
  },
  expression: {
    from: `ProbeSetFreeze d JOIN ProbeFreeze s ON s.SpeciesId = d.SpeciesId AND s.PlatformId = d.PlatformId
      AND s.PopulationId = d.PopulationId AND s.Id = d.ProbeFreezeId`,
    details: `d.PlatformId AS platformId, d.ProbeFreezeId AS probeFreezeId, ${nameIn('GeneChip', 'd.PlatformId')} AS platform,
      ${nameIn('Tissue', 's.TissueId')} AS tissue, s.Name AS study, d.Normalisation AS normalisation, d.DataScale AS scale`,
    tables: { features: 'ProbeSetXRef', samples: 'ProbeSetFreezeStrain', values: 'ProbeSetData' },
  },
} as const;

export function samplesTableOf(kind: NamedKind): string {
  return SOURCES[kind].tables.samples;
}

/** Those that are live and that the clearance covers, by name. */
export async function findDatasets(
  database: EntityManager,
  { species, population }: LocatedPopulation,
  kind: NamedKind,
  clearance: Clearance,
): Promise<NamedDataset[]> {
  const { from, details: columns, tables } = SOURCES[kind];
  const rows = await database.query<DatasetRow[]>(
    `SELECT d.Id AS id, d.Name AS name, d.FullName AS title, d.ReceiptId AS receiptId, t.OwnerId AS ownerId,
       t.PromotedAt AS promotedAt, t.Confidential AS confidential, t.Counts AS counts, ${columns}
     FROM ${from} JOIN Receipt t ON t.SubmissionId = d.ReceiptId
     WHERE ${under(population.key, 'd')} AND ${visibleWith(clearance, 'd.ReceiptId')} ORDER BY d.NameKey`,
  );
  const api = `/api/v1/species/${encodeURIComponent(species.name)}/populations/${encodeURIComponent(population.name)}`;
  return rows.map((row) => {
    const {
      id,
      name,
      title,
      receiptId,
      ownerId,
      promotedAt,
      confidential,
      counts,
      platformId = 0,
      probeFreezeId = 0,
      ...details
    } = row;
    const added = JSON.parse(counts) as Record<string, number>;
    const ending = `${kind}/${encodeURIComponent(name)}`;
    const [ancestors, key]: [string[], KeyPrefix] =
      kind === 'genotypes'
        ? [[population.name], { ...population.key, genoFreezeId: id }]
        : [
            [details.platform ?? '', population.name, details.study ?? ''],
            {
              speciesId: species.id,
              platformId,
              populationId: population.id,
              probeFreezeId,
              probeSetFreezeId: id,
            },
          ];
    return {
      kind,
      name,
      title,
      id: fullIdentifier(species.name, ...ancestors, name),
      key,
      path: `${dataPath(species.name, population.name)}/${ending}`,
      exportPath: `${api}/${ending}/export`,
      confidential: confidential === 1,
      receiptId,
      ownerId,
      promotedAt,
      counts: {
        features: added[tables.features] ?? 0,
        samples: added[tables.samples] ?? 0,
        values: added[tables.values] ?? 0,
      },
      details,
    };
  });
}

/** Before the first promotion its key matches no row, so it reads as empty. */
export async function phenotypeDatasetOf(
  database: EntityManager,
  { species, population }: LocatedPopulation,
): Promise<Dataset> {
  const name = phenotypeDatasetName(population.name);
  const record = await findNamed(database, PhenotypeDataset, population.key, name);
  return {
    kind: 'phenotypes',
    id: fullIdentifier(species.name, population.name, name),
    name,
    path: dataPath(species.name, population.name),
    key: record?.key ?? { ...population.key, publishFreezeId: 0 },
  };
}
