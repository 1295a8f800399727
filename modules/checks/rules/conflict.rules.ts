import type { SubmissionRule } from '../rule.js';

const conflict: SubmissionRule = {
  code: 'fix.conflict',
  severity: 'warning',
  title: 'Earlier fixes disagree with the new files',
  unit: 'case',
  advice: 'What the new files say was kept. Confirm that, or apply the fix again.',
  reads: ['settings'],
  find: ({ staging }) =>
    (staging.settings.get('conflicts') ?? []).map(({ id, message, fix, featureId, sampleId }, at) => ({
      message,
      featureId,
      sampleId,
      suggestions: [
        { label: `Apply fix ${at + 1} again`, fixes: [fix, { type: 'settle-conflicts', conflicts: [id] }] },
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
