import { AXES, type Axis, groupByName } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { FeatureFinding, FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { TEXT_LIMITS } from '../storable.js';
import { numberRepeats, settleReplicates } from './repeats.js';
import { dropFlagged, dropSamples, foundSampleIds, isUnpromoted, MOST_NAMED } from './subjects.js';

const TITLES: Record<Axis, string> = { trait: 'Traits', marker: 'Markers' };
const SHORTEN = 'Shorten it: nothing is ever cut off silently.';

function emptyName(axis: Axis): FeatureRule {
  const code = `${axis}.name-empty`;
  return {
    code,
    axis,
    severity: 'error',
    title: `${TITLES[axis]} without a name`,
    unit: axis,
    advice: `Name the ${axis}, or drop it.`,
    check: ({ feature }) =>
      feature.name === '' ? { explain: () => `This ${axis} has no name.` } : undefined,
    suggest: ({ count }) => [dropFlagged(axis, code, `Drop the ${counted(count, axis)} without a name`)],
  };
}

function duplicateName(axis: Axis): FeatureRule {
  const code = `${axis}.duplicate`;
  return {
    code,
    axis,
    severity: 'error',
    title: `${TITLES[axis]} whose name is used twice`,
    unit: axis,
    advice: 'Rename or drop the repeat. Names that differ only in letter case count as the same.',
    check: ({ feature, namesake }) =>
      namesake === undefined || feature.name === ''
        ? undefined
        : { explain: () => `An earlier ${axis} is also named ${quoted(feature.name)}.` },
    suggest: (found, context) => [
      ...numberRepeats(found.features(MOST_NAMED), context),
      dropFlagged(axis, code, `Keep the first of each, and drop the ${counted(found.count, 'repeat')}`),
    ],
  };
}

/** The main database counts characters, of which one may take two of JavaScript's units. */
function overlong(what: string, text: string, limit: number): string | undefined {
  if (text.length <= limit) return undefined;
  const { length } = Array.from(text);
  return length > limit
    ? `${what} has ${counted(length, 'character')}; the main database holds ${limit}.`
    : undefined;
}

function featureLimits(axis: Axis, { kind }: CheckContext): Readonly<Record<string, number>> {
  if (axis === 'marker') return TEXT_LIMITS.marker;
  return kind === 'expression' ? TEXT_LIMITS.probeSet : TEXT_LIMITS.phenotype;
}

function tooLong(axis: Axis): FeatureRule {
  return {
    code: `${axis}.text-too-long`,
    axis,
    severity: 'error',
    title: `${TITLES[axis]} with text that is too long`,
    unit: 'field',
    advice: SHORTEN,
    check({ feature }, context) {
      const limits = featureLimits(axis, context);
      const findings: FeatureFinding[] = [];
      const name = overlong('The name', feature.name, limits.name ?? Infinity);
      if (name) findings.push({ explain: () => name });
      for (const [field, text] of feature.fields) {
        const message =
          Object.hasOwn(limits, field) && overlong(`The ${field}`, text, limits[field] ?? Infinity);
        if (message) findings.push({ field, explain: () => message });
      }
      return findings;
    },
  };
}

const emptySampleName: SubmissionRule = {
  code: 'sample.name-empty',
  severity: 'error',
  title: 'Samples without a name',
  unit: 'sample',
  advice: 'Name the sample, or drop it.',
  reads: ['samples'],
  find: (context) =>
    context.samples
      .filter(({ name }) => name === '')
      .map((sample) => ({
        sampleId: sample.id,
        unpromoted: isUnpromoted(sample, context),
        message: 'This sample has no name.',
      })),
  suggest: (found, context) => [
    dropSamples(`Drop the ${counted(found.count, 'sample')} without a name`, foundSampleIds(found), context),
  ],
};

const duplicateSample: SubmissionRule = {
  code: 'sample.duplicate',
  severity: 'error',
  title: 'Samples whose name is used twice',
  unit: 'sample',
  advice:
    'Average replicates; otherwise rename or drop the repeat. Names that differ only in letter case count as the same.',
  reads: ['samples'],
  *find(context) {
    for (const founder of [false, true]) {
      const named = context.samples.filter((sample) => sample.founder === founder && sample.name !== '');
      for (const repeat of [...groupByName(named).values()].flatMap((group) => group.slice(1))) {
        const message = `An earlier sample is also named ${quoted(repeat.name)}.`;
        yield { sampleId: repeat.id, unpromoted: isUnpromoted(repeat, context), message };
      }
    }
  },
  suggest: (found, context) => [
    ...settleReplicates(context),
    dropSamples(
      `Keep the first of each, and drop the ${counted(found.count, 'repeat')}`,
      foundSampleIds(found),
      context,
    ),
  ],
};

const sampleTooLong: SubmissionRule = {
  code: 'sample.text-too-long',
  severity: 'error',
  title: 'Samples with text that is too long',
  unit: 'field',
  advice: SHORTEN,
  reads: ['samples'],
  *find(context) {
    const { sample: own, attribute } = TEXT_LIMITS;
    for (const sample of context.samples) {
      const subject = { sampleId: sample.id, unpromoted: isUnpromoted(sample, context) };
      const name = overlong('The name', sample.name, own.name);
      if (name) yield { ...subject, message: name };
      for (const [field, value] of sample.fields) {
        const limit = field === 'symbol' || field === 'aliases' ? own[field] : attribute.value;
        const message =
          overlong(`The header ${quoted(field)}`, field, attribute.name) ??
          overlong(`The ${field}`, value, limit);
        if (message) yield { ...subject, field, value, message };
      }
    }
  },
};

export const nameRules: Rule[] = [
  ...AXES.flatMap((axis) => [emptyName(axis), duplicateName(axis), tooLong(axis)]),
  emptySampleName,
  duplicateSample,
  sampleTooLong,
];
