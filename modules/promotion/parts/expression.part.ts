import { type KeyPrefix, nearestNames } from '../../catalog/index.js';
import { type Target, totals } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { addNamed, findByName, findOneByName } from '../named-rows.js';
import type { Promotion, PromotionPart, Prospect } from '../promotion-part.js';
import { countFeatures, featuresToPlan, unfitToPromote } from '../staged-rows.js';
import { assertDatasetIsNew, datasetSamples, namesUnder, speciesRecordId } from './dataset.js';
import { copyExpression } from './expression-copy.js';

function required(target: Target, field: 'tissue' | 'study' | 'dataset'): string {
  const name = target[field];
  if (name === undefined) throw unfitToPromote(`The submission names no ${field}.`);
  return name;
}

async function countKnown({ staging, database }: Prospect, platform: KeyPrefix): Promise<number> {
  let known = 0;
  for await (const batch of featuresToPlan(staging, 'trait')) {
    const names = batch.map(({ name }) => name);
    known += (await findByName(database, { table: 'ProbeSet', parent: platform }, names)).size;
  }
  return known;
}

async function findOrAddStudy(promotion: Promotion, parent: KeyPrefix, tissueId: number): Promise<number> {
  const { write, population, target } = promotion;
  const name = required(target, 'study');
  const studies = { table: 'ProbeFreeze', parent, columns: ['tissueId'] };
  const study = await findOneByName<{ tissueId: number }>(write.transaction, studies, name);
  if (!study) return addNamed(promotion, studies, name, { tissueId });
  if (study.tissueId === tissueId) return study.id;
  const [tissue = ''] = await namesUnder(write.transaction, 'Tissue', {
    speciesId: population.speciesId,
    id: study.tissueId,
  });
  throw new Refusal(
    'conflict',
    `The catalog has the study ${quoted(study.name)} with the tissue ${quoted(tissue)}, but this submission is of ${quoted(required(target, 'tissue'))}. ` +
      'Nothing was promoted. Request changes, so that it can name that tissue or another study.',
  );
}

export const expressionPart: PromotionPart = {
  kinds: ['expression'],

  size: (staging) => countFeatures(staging, 'trait'),

  async plan(prospect) {
    const { staging, database, species, population, target } = prospect;
    const { traits, values, standardErrors, sampleSizes } = totals(staging);
    const platformId = await speciesRecordId(database, 'GeneChip', species?.id, target.platform);
    const platform = species && platformId !== undefined ? { speciesId: species.id, platformId } : undefined;
    const known = platform ? await countKnown(prospect, platform) : 0;
    const [study, dataset] = [required(target, 'study'), required(target, 'dataset')];
    const onPlatform = await namesUnder(
      database,
      'ProbeFreeze',
      platform && population ? { ...platform, ...population.key } : undefined,
    );
    const newStudies = onPlatform.some((name) => nameKey(name) === nameKey(study)) ? [] : [study];
    const nearIn = async (table: string, name: string): Promise<string[]> =>
      nearestNames(name, await namesUnder(database, table, population?.key));
    return {
      tables: [
        { table: 'ProbeSet', label: 'Probe sets new to the platform', rows: traits - known },
        { table: 'ProbeFreeze', label: 'Studies', rows: newStudies.length },
        { table: 'ProbeSetFreeze', label: 'Expression datasets', rows: 1 },
        {
          table: 'ProbeSetFreezeStrain',
          label: 'Samples in the dataset',
          rows: datasetSamples(staging, 'trait').length,
        },
        { table: 'ProbeSetXRef', label: 'Probe sets in the dataset', rows: traits },
        { table: 'ProbeSetData', label: 'Values', rows: values },
        { table: 'ProbeSetSE', label: 'Standard errors', rows: standardErrors },
        { table: 'ProbeSetN', label: 'Sample sizes', rows: sampleSizes },
      ],
      newRecords: [
        { type: 'study', label: 'New study', names: newStudies, near: await nearIn('ProbeFreeze', study) },
        {
          type: 'dataset',
          label: 'New expression dataset',
          names: [dataset],
          near: await nearIn('ProbeSetFreeze', dataset),
        },
      ],
    };
  },

  async write(promotion) {
    const { population, assembly, tissue, target, title } = promotion;
    if (!promotion.platform || !tissue)
      throw unfitToPromote('The submission must name its platform and its tissue.');
    const { speciesId, id: populationId } = population;
    const name = required(target, 'dataset');
    await assertDatasetIsNew(promotion, 'ProbeSetFreeze', name);
    const platform = { speciesId, platformId: promotion.platform.id };
    const probeFreezeId = await findOrAddStudy(promotion, { ...platform, populationId }, tissue.id);
    const study = { ...platform, populationId, probeFreezeId };
    const probeSetFreezeId = await addNamed(promotion, { table: 'ProbeSetFreeze', parent: study }, name, {
      fullName: title,
      normalisation: target.normalisation ?? null,
      dataScale: target.scale ?? 'log2',
    });
    const place = { platform, dataset: { ...study, probeSetFreezeId }, assemblyId: assembly?.id ?? null };
    await copyExpression(promotion, place);
  },
};
