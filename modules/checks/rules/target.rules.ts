import { quoted } from '../../words/index.js';
import type { SubmissionRule } from '../rule.js';
import { isPlaced } from '../target.js';
import { isExpression, needsCatalog } from './conditions.js';

const EXPRESSION_DETAILS = ['platform', 'tissue', 'study', 'dataset'] as const;

const populationMissing: SubmissionRule = {
  code: 'target.population-missing',
  severity: 'error',
  title: 'Which population are these samples from?',
  unit: 'question',
  advice:
    'Give the species and the population in the submission’s details. A name that the catalog lacks is proposed as new.',
  reads: [],
  *find({ target }) {
    if (!target || isPlaced(target)) return;
    yield {
      message: target.population
        ? `The species of ${quoted(target.population)} is not known: the catalog has no population of that name, or several.`
        : 'No population could be read from the upload.',
    };
  },
};

const detailMissing: SubmissionRule = {
  code: 'target.detail-missing',
  severity: 'error',
  title: 'Details that expression data needs',
  unit: 'detail',
  advice: 'Give each in the submission’s details. A name that the catalog lacks is proposed as new.',
  reads: [],
  applies: isExpression,
  skipped: ({ target }) => (target ? undefined : 'Only a submission on a server has these details.'),
  find: ({ target }) =>
    EXPRESSION_DETAILS.filter((detail) => !target?.[detail]?.trim()).map((detail) => ({
      message: `The submission names no ${detail}.`,
    })),
};

const datasetExists: SubmissionRule = {
  code: 'target.dataset-exists',
  severity: 'error',
  title: 'The dataset exists already',
  unit: 'dataset',
  advice: 'A dataset is never overwritten. Give this one another name in the submission’s details.',
  reads: [],
  applies: (context) => isExpression(context) || context.promotes('genotypes'),
  skipped: needsCatalog,
  *find({ catalog, target }) {
    if (!catalog?.datasetExists || !target) return;
    const name = target.dataset ?? `${target.population.trim()}Geno`;
    yield { value: name, message: `${target.population} already has a dataset ${quoted(name)}.` };
  },
};

export const targetRules = [populationMissing, detailMissing, datasetExists];
