import type { Layer } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { FeatureRule, Suggestion } from '../rule.js';
import { LARGEST_INTEGER } from '../storable.js';
import { notNumeric } from './not-numeric.rules.js';
import { mergeLookalikes } from './sample-merges.js';

const LAYER_NAMES = { se: 'standard error', n: 'N' } as const;

function clearOrphans(layer: Layer, count: number): Suggestion {
  return {
    label: `Clear the ${counted(count, 'cell')} without a value`,
    fixes: [{ type: 'clear-orphans', layer }],
  };
}

function withoutValue(layer: 'se' | 'n', title: string): FeatureRule {
  return {
    code: `${layer}.without-value`,
    axis: 'trait',
    severity: 'error',
    title,
    unit: 'cell',
    advice:
      'Check that the files spell the trait and the sample alike. Then add the value, or clear this cell.',
    check({ feature, cells }, context) {
      if (cells[layer].numbers.length === 0) return undefined;
      return {
        layer,
        sampleIds: cells[layer].where((_number, id) => cells.value.get(id) === null),
        explain: (id) =>
          `${quoted(feature.name)} has this ${LAYER_NAMES[layer]} for ${quoted(context.sampleName(id))}, but no value.`,
      };
    },
    // The files may only spell a sample in two ways, and then nothing need be cleared.
    suggest: ({ count }, context) => [...mergeLookalikes(context), clearOrphans(layer, count)],
  };
}

const negativeSe: FeatureRule = {
  code: 'se.negative',
  axis: 'trait',
  severity: 'error',
  title: 'Negative standard errors',
  unit: 'cell',
  advice:
    'Correct the cell, or make it missing. If there are many, check that this file holds standard errors.',
  check: ({ cells: { se } }) =>
    se.numbers.length === 0
      ? undefined
      : {
          layer: 'se',
          sampleIds: se.where((error) => error < 0),
          explain: (id) => `A standard error cannot be ${se.number(id)}.`,
        },
};

const badN: FeatureRule = {
  code: 'n.not-positive-whole',
  axis: 'trait',
  severity: 'error',
  title: 'Counts that are not positive whole numbers',
  unit: 'cell',
  advice: 'N is the number of individuals in an average. Correct the cell, or make it missing.',
  check: ({ cells: { n } }) =>
    n.numbers.length === 0
      ? undefined
      : {
          layer: 'n',
          sampleIds: n.where((count) => !Number.isInteger(count) || count < 1 || count > LARGEST_INTEGER),
          explain: (id) => `${n.number(id)} cannot be a number of individuals.`,
        },
};

export const valueRules = [
  notNumeric,
  withoutValue('se', 'Standard errors without a value'),
  withoutValue('n', 'Counts without a value'),
  negativeSe,
  badN,
];
