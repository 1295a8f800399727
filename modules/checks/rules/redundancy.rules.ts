import { PROMOTED_PARTS } from '../../formats/index.js';
import { AXES, PART_OF_AXIS, type Sample } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { hasUnreadRow, isUnreadable } from './reading.rules.js';
import { dropFlagged, dropSamples, foundSampleIds, measuredSamples } from './subjects.js';

const FEWEST_OF_A_CONSTANT = 3;
const FEWEST_OF_A_TWIN_SAMPLE = 4;
/** Below this, samples with scores or classes agree by chance, which shows in how many of them do. */
const FEWEST_BEYOND_CHANCE = 20;

const traitWarning = { axis: 'trait', unit: 'trait', severity: 'warning' } as const;

const nothingToPromote: SubmissionRule = {
  code: 'submission.no-data',
  severity: 'error',
  title: 'There is nothing to promote',
  unit: 'case',
  advice: 'Upload a file that has the data, or undo the step that removed it.',
  reads: ['samples', 'features', 'trait-cells', 'marker-cells'],
  *find(context) {
    const individuals = context.samples.filter(({ founder }) => !founder);
    if (context.kind === 'samples' && individuals.length === 0 && !isUnreadable('samples', context))
      yield { message: 'The submission has no samples.' };
    for (const axis of AXES) {
      const part = PART_OF_AXIS[axis];
      if (!PROMOTED_PARTS[context.kind].includes(part)) continue;
      if (individuals.some((sample) => context.totals[axis].filled(sample.id) > 0)) continue;
      // A file that could not be read has an error that says more.
      if (!isUnreadable(part, context))
        yield { message: `No ${axis} has a ${axis === 'trait' ? 'value' : 'call'} for any sample.` };
    }
  },
};

const emptyTrait: FeatureRule = {
  ...traitWarning,
  code: 'trait.empty',
  title: 'Traits without any value',
  advice: 'Add the values, or drop the trait.',
  check: ({ feature, values, cells }, context) =>
    feature.inData && values.count === 0 && cells.value.unread.size === 0 && !hasUnreadRow(feature, context)
      ? { explain: () => `Every cell of ${quoted(feature.name)} is missing.` }
      : undefined,
  suggest: ({ count }) => [dropFlagged('trait', 'trait.empty', `Drop the ${counted(count, 'empty trait')}`)],
};

const constantTrait: FeatureRule = {
  ...traitWarning,
  code: 'trait.constant',
  title: 'Traits whose values are all the same',
  advice: 'A trait that does not vary cannot be mapped. Check that it is the right column, or drop it.',
  check: ({ feature, values: { count, min, max } }) =>
    count >= FEWEST_OF_A_CONSTANT && min === max
      ? { explain: () => `All ${counted(count, 'value')} of ${quoted(feature.name)} are ${min}.` }
      : undefined,
  suggest: ({ count }) => [
    dropFlagged('trait', 'trait.constant', `Drop the ${counted(count, 'constant trait')}`),
  ],
};

const twinTrait: FeatureRule = {
  ...traitWarning,
  code: 'trait.same-values',
  title: 'Traits that repeat another’s values',
  advice: 'A column may have been pasted twice. Compare the descriptions, and correct or drop the repeat.',
  check({ feature, twin, values }, { staging }) {
    if (twin === undefined) return undefined;
    return {
      explain: () =>
        `${quoted(feature.name)} has the same ${counted(values.count, 'value')} as ${quoted(staging.features.get(twin)?.name ?? '')}.`,
    };
  },
  suggest: ({ count }) => [
    dropFlagged(
      'trait',
      'trait.same-values',
      `Keep the first of each, and drop the ${counted(count, 'repeat')}`,
    ),
  ],
};

function emptySamples(context: CheckContext): Sample[] {
  const samples = measuredSamples(context);
  const empty = samples.filter((sample) => context.totals.trait.filled(sample.id) === 0);
  return empty.length === samples.length ? [] : empty.filter((sample) => !hasUnreadRow(sample, context));
}

const emptySample: SubmissionRule = {
  code: 'sample.empty',
  severity: 'warning',
  part: 'traits',
  title: 'Samples without any value',
  unit: 'sample',
  advice: 'Check that their values were not lost on the way. If they were never measured, they do no harm.',
  reads: ['samples', 'trait-cells'],
  find: (context) =>
    emptySamples(context).map(({ id, name }) => ({
      sampleId: id,
      message: `${quoted(name)} has no value for any trait.`,
    })),
  suggest(_found, context) {
    // Dropping a sample would take its genotypes with it.
    const ids = emptySamples(context)
      .filter((sample) => context.totals.marker.filled(sample.id) === 0)
      .map(({ id }) => id);
    const label = `Drop the ${counted(ids.length, 'sample')} with no data at all`;
    return ids.length > 0 ? [dropSamples(label, ids, context)] : [];
  },
};

const twinSample: SubmissionRule = {
  code: 'sample.same-values',
  severity: 'warning',
  part: 'traits',
  title: 'Samples that repeat another’s values',
  unit: 'sample',
  advice: 'A row may have been pasted twice. Correct the values, or drop the repeat.',
  reads: ['samples', 'trait-cells'],
  find(context) {
    const { present, digests } = context.totals.trait;
    const samples = measuredSamples(context);
    const firstWith = new Map<number, Sample>();
    const twins = samples.flatMap((sample) => {
      const [count, digest] = [present[sample.id] ?? 0, digests.get(sample.id)];
      const first = firstWith.get(digest);
      if (!first) firstWith.set(digest, sample);
      return first && count >= FEWEST_OF_A_TWIN_SAMPLE ? [{ sample, first, count }] : [];
    });
    const rare = twins.length <= Math.max(1, samples.length / 20);
    return twins
      .filter(({ count }) => rare || count >= FEWEST_BEYOND_CHANCE)
      .map(({ sample, first, count }) => ({
        sampleId: sample.id,
        message: `${quoted(sample.name)} has the same ${counted(count, 'value')} as ${quoted(first.name)}.`,
      }));
  },
  suggest(found, context) {
    const ids = foundSampleIds(found);
    const also = ids.some((id) => context.totals.marker.filled(id) > 0) ? ', genotypes included' : '';
    return [
      dropSamples(
        `Keep the first of each, and drop the ${counted(found.count, 'repeat')}${also}`,
        ids,
        context,
      ),
    ];
  },
};

export const redundancyRules: Rule[] = [
  nothingToPromote,
  emptyTrait,
  constantTrait,
  twinTrait,
  emptySample,
  twinSample,
];
