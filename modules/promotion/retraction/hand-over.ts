import {
  type CatalogWrite,
  createUnpublished,
  findOrCreatePublications,
  findSamples,
  type KeyPrefix,
  under,
} from '../../catalog/index.js';
import type { Target } from '../../checks/index.js';
import type { Feature, Staging } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import type { Row } from '../ledger.js';
import { phenotypeRow, pubMedIdOf } from '../parts/phenotype-rows.js';

/** A promoted submission, with the staging file that it was promoted from. */
export interface PromotedSource {
  staging: Staging;
  title: string;
  target: Target;
}

export type ReadSource = (
  submissionId: number,
  use: (source: PromotedSource) => Promise<void>,
) => Promise<void>;

/** One later promotion's reuse of one trait. */
export interface Claim {
  number: number;
  phenotypeId: number;
  receiptId: number;
  stagedFeatureId: number;
}

export interface HandOver {
  write: CatalogWrite;
  population: KeyPrefix;
  dataset: KeyPrefix;
  readSource: ReadSource;
}

const EXTRA_TABLES = [
  ['se', 'PublishSE'],
  ['n', 'NStrain'],
] as const;

async function update({ transaction }: CatalogWrite, table: string, key: KeyPrefix, row: Row): Promise<void> {
  const columns = Object.keys(row).map((column) => `${column} = ?`);
  await transaction.query(
    `UPDATE ${table} SET ${columns.join(', ')} WHERE ${under(key)}`,
    Object.values(row),
  );
}

async function publicationOf(
  write: CatalogWrite,
  { title, target }: PromotedSource,
  feature: Feature,
): Promise<number | null> {
  const pubMedId = pubMedIdOf(feature);
  if (pubMedId !== undefined)
    return (await findOrCreatePublications(write, new Set([pubMedId]))).ids.get(pubMedId) ?? null;
  const [own] = await write.transaction.query<{ id: number }[]>(
    'SELECT Id AS id FROM Publication WHERE ReceiptId = ? AND PubMedId IS NULL',
    [write.receiptId],
  );
  return own?.id ?? createUnpublished(write, title, target.proposals?.publication);
}

async function sampleIdsOf(
  { write, population: { speciesId = 0 } }: HandOver,
  { staging }: PromotedSource,
): Promise<[strainId: number, stagedId: number][]> {
  const staged = staging.promotedSamples();
  const stored = await findSamples(
    write.transaction,
    speciesId,
    staged.map(({ name }) => name),
  );
  return staged.map(({ id, name }) => [stored.get(nameKey(name))?.id ?? 0, id]);
}

/** The trait keeps its number and values, and is described from now on as its heir described it. */
async function inherit(handOver: HandOver, source: PromotedSource, claim: Claim): Promise<void> {
  const { number, phenotypeId, receiptId, stagedFeatureId } = claim;
  const feature = source.staging.features.get(stagedFeatureId);
  if (!feature) throw new Error(`The staging file of submission ${receiptId} lacks trait ${number}.`);
  const write = handOver.write.onBehalfOf(receiptId);
  const publicationId = await publicationOf(write, source, feature);
  const phenotype = phenotypeRow(phenotypeId, feature, receiptId);
  await update(write, 'Phenotype', { ...handOver.population, id: phenotypeId }, phenotype);
  const link = { receiptId, stagedFeatureId, publicationId };
  await update(write, 'PublishXRef', { ...handOver.dataset, id: number }, link);
}

/**
 * Gives each trait to the first that claims it. Of its standard errors and sample sizes, only those stay
 * that one of the claimants submitted too.
 */
export async function handOverTraits(handOver: HandOver, claims: readonly Claim[]): Promise<void> {
  const { write, dataset, readSource } = handOver;
  const traits = new Map<number, { heir: Claim; se: Set<number>; n: Set<number> }>();
  for (const heir of claims)
    if (!traits.has(heir.number)) traits.set(heir.number, { heir, se: new Set(), n: new Set() });

  for (const receiptId of new Set(claims.map((claim) => claim.receiptId))) {
    await readSource(receiptId, async (source) => {
      const samples = await sampleIdsOf(handOver, source);
      for (const claim of claims) {
        const trait = traits.get(claim.number);
        if (!trait || claim.receiptId !== receiptId) continue;
        if (trait.heir === claim) await inherit(handOver, source, claim);
        const cells = source.staging.cells.get(claim.stagedFeatureId);
        for (const [layer] of EXTRA_TABLES) {
          for (const [strainId, stagedId] of samples)
            if (cells[layer].get(stagedId) !== null) trait[layer].add(strainId);
        }
      }
    });
  }

  for (const [publishXRefId, trait] of traits) {
    for (const [layer, table] of EXTRA_TABLES) {
      const kept = [0, ...trait[layer]].join(', ');
      await write.transaction.query(
        `DELETE FROM ${table} WHERE ${under({ ...dataset, publishXRefId })} AND StrainId NOT IN (${kept})`,
      );
    }
  }
}
