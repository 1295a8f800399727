import { firedRules, Recheck } from '../checks/index.js';
import { Refusal } from '../refusal/index.js';
import { Editor, type Staging } from '../staging/index.js';
import { counted } from '../words/index.js';
import { type Author, FixLog, type LoggedFix, type Step } from './fix-log.js';
import { renamesAfter } from './later-names.js';
import { atFix, type ParsedFix, parseFix, parseFixes } from './parse-fix.js';
import { replayFixes } from './replay.js';
import { READ_AS } from './types/reading.fixes.js';

/** Something that a person does to the fix log. */
export type Edit =
  /** `suggestion` is the comment that proposed the fixes, for the audit log. */
  | { action: 'fix'; author: Author; fixes: readonly unknown[]; description?: string; suggestion?: number }
  /** Fixes from another submission's log, which are applied as a replay applies them. */
  | { action: 'import'; author: Author; fixes: readonly LoggedFix[]; description?: string }
  | { action: 'undo' }
  | { action: 'redo' };

type NewStep = Extract<Edit, { author: Author }>;

/** `quick` is done within a request, `large` needs a job, and `reread` needs the files to be staged again. */
export type Effort = 'quick' | 'large' | 'reread';

/** Work is reckoned in cells. A feature costs about as much as this many, whatever its length. */
const FEATURE_COST = 150;
const MOST_QUICK_COST = 400_000;

/** Whether going through every feature is little enough work for a request. */
export function isSmall(staging: Staging): boolean {
  return staging.features.nextId() * costOfFeature(staging) <= MOST_QUICK_COST;
}

function costOfFeature(staging: Staging): number {
  return staging.samples.count() + FEATURE_COST;
}

function isLarge(staging: Staging, fixes: readonly ParsedFix[]): boolean {
  const features = fixes.reduce((sum, { type, fix }) => {
    const targets: unknown = type.targets && fix[type.targets];
    if (type.reach === 'all' || (type.reach === 'selected' && !targets))
      return sum + staging.features.nextId();
    return sum + (Array.isArray(targets) ? targets.length : 1);
  }, 0);
  return features * costOfFeature(staging) > MOST_QUICK_COST;
}

function parse(staging: Staging, edit: NewStep): ParsedFix[] {
  // A log may mix read-as with other types: reading comes first, and the rest are replayed on its result.
  return edit.action === 'fix' ? parseFixes(staging, edit.fixes) : edit.fixes.map(({ fix }) => parseFix(fix));
}

function stepFor(log: FixLog, action: 'undo' | 'redo'): Step {
  const step = action === 'undo' ? log.nextToUndo() : log.nextToRedo();
  if (!step) throw new Refusal('conflict', `There is nothing to ${action}.`);
  return step;
}

export function describeFixes(parsed: readonly ParsedFix[]): string {
  const [first = '', second] = parsed.slice(0, 2).map(({ type, fix }) => type.describe(fix));
  if (parsed.length > 2) return `${first}, and ${counted(parsed.length - 1, 'more fix', 'more fixes')}`;
  return second === undefined ? first : `${first}. ${second}`;
}

function newStep(staging: Staging, id: number, edit: NewStep, parsed: readonly ParsedFix[]): Step {
  return {
    id,
    state: 'applied',
    author: { id: edit.author.id, name: edit.author.name },
    at: new Date().toISOString(),
    description: edit.description ?? describeFixes(parsed),
    fixCount: parsed.length,
    changes: { count: 0, examples: [] },
    notes: [],
    rereads: parsed.some(({ type }) => type.type === READ_AS),
    large: isLarge(staging, parsed),
  };
}

/** Told from the rules' counts, because to list all that a rule has flagged can itself be too much for a request. */
function selectsMany(staging: Staging, fixes: readonly unknown[]): boolean {
  let flagged = 0;
  parseFixes(staging, fixes, (code) => {
    flagged += firedRules(staging).find(({ rule }) => rule.code === code)?.count ?? 0;
    return [];
  });
  return Math.min(flagged, staging.features.nextId()) * costOfFeature(staging) > MOST_QUICK_COST;
}

/** Also refuses an edit that is malformed, so that no job is started for one. */
export function effortOf(staging: Staging, edit: Edit): Effort {
  if (edit.action === 'fix' && selectsMany(staging, edit.fixes)) return 'large';
  const step =
    'author' in edit
      ? newStep(staging, 0, edit, parse(staging, edit))
      : stepFor(new FixLog(staging), edit.action);
  if (step.rereads) return 'reread';
  return step.large ? 'large' : 'quick';
}

export function applyFixes(editor: Editor, parsed: readonly ParsedFix[]): LoggedFix[] {
  return parsed.map(({ type, fix: asked }, at) =>
    atFix(at, parsed.length, () => {
      const fix = { ...(type.pin?.(asked, editor) ?? asked), type: type.type };
      const before = type.observe?.(fix, editor) ?? [];
      type.apply(fix, editor);
      return { fix, before, after: observeAfter({ type, fix }, editor) };
    }),
  );
}

/** A fix can leave its own reference ambiguous, as when a dropped repeat leaves two of three. */
function observeAfter({ type, fix }: ParsedFix, editor: Editor): LoggedFix['after'] {
  try {
    return type.observe?.(fix, editor) ?? [];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function record(staging: Staging, edit: Edit, recheck: Recheck): Step {
  const log = new FixLog(staging);
  const parsed = 'author' in edit ? parse(staging, edit) : [];
  const step = 'author' in edit ? newStep(staging, log.begin(), edit, parsed) : stepFor(log, edit.action);
  const editor = new Editor(staging, step.id, recheck);
  let fixes: LoggedFix[] = [];
  if (edit.action === 'fix') {
    fixes = applyFixes(editor, parsed);
    step.changes = editor.changes;
    step.notes = editor.notes;
  } else if (edit.action === 'undo') {
    editor.revert();
    step.state = 'undone';
  } else if (step.rereads) {
    if (edit.action === 'import') fixes = [...edit.fixes];
    step.state = 'applied';
  } else {
    const logged = edit.action === 'redo' ? log.fixes(step.id) : edit.fixes;
    const replayed = replayFixes(editor, step.id, logged, () => renamesAfter(log, step.id));
    ({ fixes, changes: step.changes, notes: step.notes } = replayed);
    step.state = 'applied';
    // A redo that finds the data as the step left it is no news.
    if (edit.action === 'import' || step.outcomes || replayed.outcomes?.applied !== fixes.length) {
      step.outcomes = replayed.outcomes;
    }
  }
  log.put(step, fixes);
  return step;
}

/**
 * Makes the edit and checks again what it touched, all or nothing. Of an edit whose effort is `reread`
 * this only changes the log: the files must then be staged again with that log.
 */
export function applyEdit(staging: Staging, edit: Edit, progress?: (fraction: number) => void): Step {
  return staging.transaction(() => {
    const recheck = new Recheck(staging);
    const step = record(staging, edit, recheck);
    recheck.finish(progress);
    return step;
  });
}
