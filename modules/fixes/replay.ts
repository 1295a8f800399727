import { Refusal } from '../refusal/index.js';
import type { Conflict, Editor } from '../staging/index.js';
import { untransformedTraits } from './circumstances.js';
import { type ConflictDetails, conflictOf, narrowed, settleAgain } from './conflicts.js';
import type { LoggedFix, Outcome, Step } from './fix-log.js';
import type { Fix, Observation } from './fix-type.js';
import { LaterNames } from './later-names.js';
import { type ParsedFix, parseFix } from './parse-fix.js';
import { READ_AS, takesEffect } from './types/reading.fixes.js';
import { SETTLE_CONFLICTS } from './types/verdict.fixes.js';

function outcomeOf(
  now: Observation,
  before: Observation | undefined,
  after: Observation | undefined,
): Outcome {
  if (now === null) return 'unneeded';
  // As JSON, which is what the log kept.
  const text = JSON.stringify(now);
  if (text === JSON.stringify(before)) return 'applied';
  return text === JSON.stringify(after) ? 'unneeded' : 'conflict';
}

function replayFix(
  logged: LoggedFix,
  editor: Editor,
  followRenames: (parsed: ParsedFix) => Fix,
): ConflictDetails | undefined {
  const parsed = parseFix(logged.fix);
  const { type } = parsed;
  let { fix } = parsed;
  try {
    let now = type.observe?.(fix, editor) ?? [];
    if (now.includes(null)) {
      fix = followRenames(parsed);
      now = type.observe?.(fix, editor) ?? [];
    }
    const outcomes = now.map((observation, at) =>
      outcomeOf(observation, logged.before[at], logged.after[at]),
    );
    const having = (wanted: Outcome): number[] =>
      outcomes.flatMap((outcome, at) => (outcome === wanted ? at : []));
    const conflict = outcomes.includes('conflict')
      ? conflictOf(editor, { type, fix }, having('conflict'), { now, before: logged.before })
      : undefined;
    if (outcomes.length === 0 || outcomes.includes('applied'))
      type.apply(narrowed({ type, fix }, having('applied')), editor);
    for (const id of conflict?.untransformed ?? []) untransformedTraits(editor).add(id);
    return conflict;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = `${type.describe(fix)}: not applied. ${error.message}`;
    return { fix, message, positions: [...logged.before.keys()] };
  }
}

/**
 * Applies logged fixes to data that may have changed since. Where it has, the data wins and a conflict is noted.
 * `laterRenames` gives the fixes of the following steps that can rename something.
 */
export function replayFixes(
  editor: Editor,
  stepId: number,
  fixes: readonly LoggedFix[],
  laterRenames: () => Fix[],
): { fixes: LoggedFix[] } & Pick<Step, 'changes' | 'notes' | 'outcomes'> {
  const conflicts: Conflict[] = [];
  const outcomes = { applied: 0, unneeded: 0, conflict: 0 };
  let laterNames: LaterNames | undefined;
  const replayed = fixes.map((logged, ordinal): LoggedFix => {
    const countBefore = editor.changes.count;
    const followRenames = (parsed: ParsedFix): Fix => {
      laterNames ??= new LaterNames(editor, [...fixes.map(({ fix }) => fix), ...laterRenames()]);
      return laterNames.follow(parsed, ordinal);
    };
    let conflict: ConflictDetails | undefined;
    if (logged.fix.type === SETTLE_CONFLICTS) settleAgain(editor, logged);
    else if (logged.fix.type !== READ_AS) conflict = replayFix(logged, editor, followRenames);
    if (conflict) conflicts.push({ ...conflict, id: `${stepId}.${ordinal}` });
    const changed = editor.changes.count > countBefore || takesEffect(logged.fix, editor.staging);
    const outcome = conflict ? 'conflict' : changed ? 'applied' : 'unneeded';
    outcomes[outcome]++;
    return { ...logged, outcome };
  });
  const changes = structuredClone(editor.changes);
  if (conflicts.length > 0) {
    editor.putSetting('conflicts', [...(editor.staging.settings.get('conflicts') ?? []), ...conflicts]);
  }
  return { fixes: replayed, changes, notes: editor.notes, outcomes };
}
