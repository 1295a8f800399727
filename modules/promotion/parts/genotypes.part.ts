import { genotypeDatasetName, nearestNames } from '../../catalog/index.js';
import { CheckContext, chromosomeKey, totals } from '../../checks/index.js';
import { nameKey } from '../../words/index.js';
import { addNamed, findByName, type NamedRow } from '../named-rows.js';
import type { PromotionPart, Prospect } from '../promotion-part.js';
import { countFeatures, featuresToPlan } from '../staged-rows.js';
import { assertDatasetIsNew, datasetSamples, namesUnder, speciesRecordId } from './dataset.js';
import { codesOf, copyGenotypes, foundersOf } from './genotype-copy.js';
import { chromosomeIds, physicalPosition, storedPositions } from './marker-positions.js';

/** How many markers, positions and chromosomes the catalog lacks. */
async function countNew({
  staging,
  database,
  species,
  target,
}: Prospect): Promise<Record<'markers' | 'positions' | 'chromosomes', number>> {
  const assemblyId = await speciesRecordId(database, 'Assembly', species?.id, target.assembly);
  const assembly = species && assemblyId !== undefined ? { speciesId: species.id, assemblyId } : undefined;
  const chromosomes = new Set(assembly && (await chromosomeIds(database, assembly)).keys());
  const known = chromosomes.size;
  let [markers, positions] = [0, 0];
  for await (const batch of featuresToPlan(staging, 'marker')) {
    const stored = species
      ? await findByName(
          database,
          { table: 'Geno', parent: { speciesId: species.id } },
          batch.map(({ name }) => name),
        )
      : new Map<string, NamedRow>();
    markers += batch.length - stored.size;
    if (target.assembly === undefined) continue;
    const placed =
      assembly &&
      (await storedPositions(
        database,
        assembly,
        Array.from(stored.values(), ({ id }) => id),
      ));
    for (const marker of batch) {
      const position = physicalPosition(marker);
      if (!position || placed?.has(stored.get(nameKey(marker.name))?.id ?? 0)) continue;
      positions++;
      chromosomes.add(chromosomeKey(position.chr));
    }
  }
  return { markers, positions, chromosomes: chromosomes.size - known };
}

export const genotypesPart: PromotionPart = {
  kinds: ['genotypes', 'cross'],

  size: (staging) => countFeatures(staging, 'marker'),

  async plan(prospect) {
    const { staging, database, population, target } = prospect;
    const { markers, calls } = totals(staging);
    const added = await countNew(prospect);
    const founders = foundersOf(staging);
    const { present } = new CheckContext(staging).totals.marker;
    const founderCalls = founders.reduce((sum, { id }) => sum + (present[id] ?? 0), 0);
    const name = genotypeDatasetName(target);
    const near = nearestNames(name, await namesUnder(database, 'GenoFreeze', population?.key));
    return {
      tables: [
        { table: 'Geno', label: 'Markers new to the species', rows: added.markers },
        { table: 'Chromosome', label: 'Chromosomes', rows: added.chromosomes },
        { table: 'GenoPosition', label: 'Positions on the assembly', rows: added.positions },
        { table: 'GenoFreeze', label: 'Genotype datasets', rows: 1 },
        {
          table: 'GenoFreezeStrain',
          label: 'Genotyped samples',
          rows: datasetSamples(staging, 'marker').length,
        },
        { table: 'GenoCode', label: 'Genotype codes', rows: codesOf(staging).length },
        { table: 'GenoXRef', label: 'Markers in the dataset', rows: markers },
        { table: 'GenoData', label: 'Calls', rows: calls },
        { table: 'GenoFounder', label: 'Founders', rows: founders.length },
        { table: 'GenoFounderData', label: 'Founders’ calls', rows: founderCalls },
      ],
      newRecords: [{ type: 'dataset', label: 'New genotype dataset', names: [name], near }],
    };
  },

  async write(promotion) {
    const { staging, population, target, title } = promotion;
    const { speciesId } = population;
    const name = genotypeDatasetName({ ...target, population: population.name });
    await assertDatasetIsNew(promotion, 'GenoFreeze', name);
    const assemblyId = promotion.assembly?.id;
    const { crossType, ...study } = staging.bundle().study;
    const genoFreezeId = await addNamed(promotion, { table: 'GenoFreeze', parent: population.key }, name, {
      fullName: title,
      assemblyId: assemblyId ?? null,
      crossType: crossType ?? null,
      otherFields: JSON.stringify(study),
    });
    const assembly = assemblyId === undefined ? undefined : { speciesId, assemblyId };
    await copyGenotypes(promotion, { ...population.key, genoFreezeId }, assembly);
  },
};
