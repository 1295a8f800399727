import { Refusal } from '../refusal/index.js';
import type { Conflict, Editor } from '../staging/index.js';
import { quoted } from '../words/index.js';
import type { LoggedFix, Outcome, Step } from './fix-log.js';
import type { Fix, Observation } from './fix-type.js';
import { type ParsedFix, parseFix } from './parse-fix.js';
import { find, referenceSchema } from './subjects.js';
import { takesEffect } from './types/reading.fixes.js';

type ConflictDetails = Omit<Conflict, 'id'>;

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

/** The fix for just those of its targets that have this outcome. */
function narrowed({ type, fix }: ParsedFix, outcomes: readonly Outcome[], outcome: Outcome): Fix {
  const targets: unknown = type.targets && fix[type.targets];
  if (!type.targets || !Array.isArray(targets)) return fix;
  return { ...fix, [type.targets]: targets.filter((_target, at) => outcomes[at] === outcome) };
}

/** An observation of one cell or field is a list of just that. */
function describeObservation(observation: Observation | undefined): string | undefined {
  if (!Array.isArray(observation) || observation.length !== 1) return undefined;
  const [value = null] = observation;
  if (value === null) return 'nothing';
  return typeof value === 'string' ? quoted(value) : String(value);
}

function subjectsOf(fix: Fix, editor: Editor): Pick<Conflict, 'featureId' | 'sampleId'> {
  const idOf = (type: 'trait' | 'marker' | 'sample'): number | undefined => {
    const reference = referenceSchema.safeParse(fix[type]);
    return reference.success ? find(editor, type, reference.data)?.id : undefined;
  };
  return { featureId: idOf('trait') ?? idOf('marker'), sampleId: idOf('sample') };
}

function replayFix(logged: LoggedFix, editor: Editor): ConflictDetails | undefined {
  const parsed = parseFix(logged.fix);
  const { type, fix } = parsed;
  try {
    const now = type.observe?.(fix, editor) ?? [];
    const outcomes = now.map((observation, at) =>
      outcomeOf(observation, logged.before[at], logged.after[at]),
    );
    const at = outcomes.indexOf('conflict');
    const subjects = at < 0 ? {} : subjectsOf(fix, editor);
    if (outcomes.length === 0 || outcomes.includes('applied'))
      type.apply(narrowed(parsed, outcomes, 'applied'), editor);
    if (at < 0) return undefined;

    const rest = narrowed(parsed, outcomes, 'conflict');
    const [has, had] = [describeObservation(now[at]), describeObservation(logged.before[at])];
    const why =
      has && had ? `the files now have ${has} there, where they had ${had}` : 'the files have changed there';
    return { fix: rest, message: `${type.describe(rest)}: not applied, because ${why}.`, ...subjects };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { fix, message: `${type.describe(fix)}: not applied. ${error.message}` };
  }
}

/** Applies logged fixes to data that may have changed since. Where it has, the data wins and a conflict is noted. */
export function replayFixes(
  editor: Editor,
  stepId: number,
  fixes: readonly LoggedFix[],
): { fixes: LoggedFix[] } & Pick<Step, 'changes' | 'notes' | 'outcomes'> {
  const conflicts: Conflict[] = [];
  const outcomes = { applied: 0, unneeded: 0, conflict: 0 };
  const replayed = fixes.map((logged, ordinal): LoggedFix => {
    const countBefore = editor.changes.count;
    const conflict = replayFix(logged, editor);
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
