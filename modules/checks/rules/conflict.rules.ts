import { type Conflict, referenceToFeature } from '../../staging/index.js';
import type { CheckContext } from '../check-context.js';
import type { SubmissionRule } from '../rule.js';
import { referencesTo } from './subjects.js';

/** Later fixes may have renamed its targets, and even given their names to others. */
function withPresentNames(conflict: Conflict, context: CheckContext): Conflict['fix'] {
  const { fix, featureId, sampleId, untransformed } = conflict;
  const { staging } = context;
  const feature = featureId === undefined ? undefined : staging.features.get(featureId);
  const sample = sampleId === undefined ? undefined : staging.samples.get(sampleId);
  const traits = untransformed?.flatMap((id) => staging.features.get(id) ?? []);
  const key = (type: string): string => (fix.type === `rename-${type}` ? 'from' : type);
  return {
    ...fix,
    ...(feature && { [key(feature.axis)]: referenceToFeature(staging, feature) }),
    ...(sample && { [key('sample')]: context.sampleReference(sample.id) }),
    ...(traits && { traits: referencesTo(traits, context) }),
  };
}

const conflict: SubmissionRule = {
  code: 'fix.conflict',
  severity: 'warning',
  title: 'Earlier fixes disagree with the new files',
  unit: 'case',
  advice: 'What the new files say was kept. Confirm that, or apply the fix again.',
  reads: ['settings', 'samples', 'trait-fields', 'marker-fields'],
  find: (context) =>
    (context.staging.settings.get('conflicts') ?? []).map((each, at) => ({
      message: each.message,
      featureId: each.featureId,
      sampleId: each.sampleId,
      suggestions: [
        {
          label: `Apply fix ${at + 1} again`,
          fixes: [withPresentNames(each, context), { type: 'settle-conflicts', conflicts: [each.id] }],
        },
      ],
    })),
  suggest: (_found, { staging }) => [
    {
      label: 'Keep what the new files say',
      fixes: [
        { type: 'settle-conflicts', conflicts: staging.settings.get('conflicts')?.map(({ id }) => id) },
      ],
    },
  ],
};

export const conflictRules = [conflict];
