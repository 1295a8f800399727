import { z } from 'zod';
import { RULES } from '../../checks/index.js';
import { counted, quoted } from '../../words/index.js';
import { fixType } from '../fix-type.js';

export const SETTLE_CONFLICTS = 'settle-conflicts';

function titleOf(code: string): string {
  return RULES.find((rule) => rule.code === code)?.title ?? code;
}

/** An error is accepted too, for when it is in a part that is not promoted. One that blocks goes on blocking. */
const acknowledge = fixType({
  type: 'acknowledge',
  schema: z.strictObject({
    rule: z.string().refine((code) => RULES.some((rule) => rule.code === code), 'There is no such rule'),
    reason: z.string().trim().min(1).max(2000).nullable(),
    count: z.int().positive().optional(),
  }),
  reach: 'named',
  describe: ({ rule, reason }) =>
    reason === null ? `Reopen ${quoted(titleOf(rule))}` : `Acknowledge ${quoted(titleOf(rule))}: ${reason}`,
  apply({ rule, reason, count }, editor) {
    const others = (editor.staging.settings.get('acknowledgements') ?? []).filter(
      (each) => each.rule !== rule,
    );
    editor.putSetting('acknowledgements', reason === null ? others : [...others, { rule, reason, count }]);
  },
});

const settleConflicts = fixType({
  type: SETTLE_CONFLICTS,
  schema: z.strictObject({ conflicts: z.array(z.string()) }),
  reach: 'named',
  describe: ({ conflicts }) => `Settle ${counted(conflicts.length, 'conflict')} with the new files`,
  // Which targets the answer is about: see `settleAgain`.
  observe({ conflicts }, { staging }) {
    const open = new Map(staging.settings.get('conflicts')?.map(({ id, positions }) => [id, positions]));
    return conflicts.map((id) => open.get(id) ?? null);
  },
  apply({ conflicts }, editor) {
    const settled = new Set(conflicts);
    editor.putSetting(
      'conflicts',
      editor.staging.settings.get('conflicts')?.filter(({ id }) => !settled.has(id)),
    );
  },
});

export const verdictFixes = [acknowledge, settleConflicts];
