import { type Layer, LAYERS } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { FeatureFinding, FeatureRule, Suggestion } from '../rule.js';
import { LARGEST_INTEGER } from '../storable.js';
import { groupUnread } from './subjects.js';

const LONGEST_TOKEN = 24;
const SPREADSHEET_ERROR = /^#[A-Z/0]+[!?]?$/;
/** Tokens that all but certainly mean "no value". Their suggestions come first. */
const MISSING_WORDS = /^(n\/?a|n\.a\.?|nan|null|none|missing|x|[-–—.?*]+)$/i;

/** A token is text that stands in place of a number. Text with digits in it is a damaged number instead. */
function tokenOf(text: string): string | undefined {
  if (text.length > LONGEST_TOKEN) return undefined;
  return !/\d/.test(text) || SPREADSHEET_ERROR.test(text) ? text : undefined;
}

const HINTS: readonly [RegExp, string][] = [
  [
    /^[+−-]?\d+,\d+$/,
    'If the comma is a decimal mark, say so in the reading options, or type the number with a point.',
  ],
  [/^[+−-]?\d{1,3}([,.' \u00a0\u202f]\d{3})+([.,]\d+)?$/, 'Write it without thousands separators.'],
  [/^[<>≤≥]/, 'A limit is not a measurement: choose a number for it, or make it missing.'],
  [/^[+−-]?[\d.]+\s*%$/, 'Give the number alone, and put % in the units.'],
  [/^0x/i, 'Write it as a decimal number.'],
  [/^[+−-]?[\d.]+\s*[\p{L}°][\p{L}/°]*$/u, 'Give the number alone, and put its unit in the trait’s units.'],
  [SPREADSHEET_ERROR, 'It is a spreadsheet’s error: mend the formula, or make the cell missing.'],
  [/^[+−-]?inf(inity)?$/i, 'Infinity cannot be stored; it often comes from the logarithm of zero.'],
];

function explainUnread(text: string): string {
  const hint = HINTS.find(([pattern]) => pattern.test(text))?.[1];
  return `${quoted(text)} is not a number.${hint ? ` ${hint}` : ''}`;
}

const notNumeric: FeatureRule = {
  code: 'value.not-numeric',
  axis: 'trait',
  severity: 'error',
  title: 'Cells that are not numbers',
  unit: 'cell',
  advice: 'Correct each cell, or treat its text as missing.',
  check({ cells }) {
    const findings: FeatureFinding[] = [];
    for (const layer of LAYERS) {
      const vector = cells[layer];
      if (vector.unread.size === 0) continue;
      for (const [tag, sampleIds] of groupUnread(vector, tokenOf)) {
        findings.push({ layer, sampleIds, tag, explain: (id) => explainUnread(vector.unread.get(id) ?? '') });
      }
    }
    return findings;
  },
  suggest: ({ tags }) =>
    tags
      .toSorted((a, b) => Number(MISSING_WORDS.test(b.tag)) - Number(MISSING_WORDS.test(a.tag)))
      .map(({ tag, count }) => ({
        label: `Treat ${tag} as missing (${counted(count, 'cell')})`,
        fixes: [{ type: 'map-token', token: tag, value: null }],
      })),
};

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
    suggest: ({ count }) => [clearOrphans(layer, count)],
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
