import { unitsOf } from '../checks/index.js';
import type { Conflict, Editor, Reference } from '../staging/index.js';
import { listed, quoted } from '../words/index.js';
import { lacksTransform } from './circumstances.js';
import type { LoggedFix } from './fix-log.js';
import type { Fix, Observation } from './fix-type.js';
import { type ParsedFix, parseFix } from './parse-fix.js';
import { find, referenceSchema } from './subjects.js';
import { TRANSFORM_TRAITS } from './types/transform.fixes.js';

export type ConflictDetails = Omit<Conflict, 'id'>;

const CHANGED = 'the files have changed there';

/** The fix for just the targets at these positions. */
export function narrowed({ type, fix }: ParsedFix, positions: readonly number[]): Fix {
  const targets: unknown = type.targets && fix[type.targets];
  if (!type.targets || !Array.isArray(targets)) return fix;
  return { ...fix, [type.targets]: positions.map((at): unknown => targets[at]) };
}

/** An observation of one cell or field is a list of just that. */
function describeObservation(observation: Observation | undefined): string | undefined {
  if (!Array.isArray(observation) || observation.length !== 1) return undefined;
  const [value = null] = observation;
  if (value === null) return 'nothing';
  return typeof value === 'string' ? quoted(value) : String(value);
}

function reasonOf(now: Observation | undefined, before: Observation | undefined): string {
  if (lacksTransform(now)) return 'it was made for transformed values, and the transform is in conflict';
  const [has, had] = [describeObservation(now), describeObservation(before)];
  return has && had ? `the files now have ${has} there, where they had ${had}` : CHANGED;
}

function subjectsOf(fix: Fix, editor: Editor): Pick<Conflict, 'featureId' | 'sampleId'> {
  const idOf = (type: 'trait' | 'marker' | 'sample'): number | undefined => {
    const reference = referenceSchema.safeParse(fix.type === `rename-${type}` ? fix.from : fix[type]);
    return reference.success ? find(editor, type, reference.data)?.id : undefined;
  };
  return { featureId: idOf('trait') ?? idOf('marker'), sampleId: idOf('sample') };
}

/** The units may have been changed before the transform, or the file converted without them. */
function unitsToCheck(editor: Editor, ids: readonly number[] = []): string {
  const traits = ids.flatMap((id) => editor.staging.features.get(id) ?? []);
  const units = [...new Set(traits.flatMap((trait) => unitsOf(trait) ?? []))].map((each) => quoted(each));
  return units.length > 0 ? ` If you keep the files’ values, check that they are in ${listed(units)}.` : '';
}

/** Of a fix whose targets at these positions are not as it found them. Make it before the others are changed. */
export function conflictOf(
  editor: Editor,
  parsed: ParsedFix,
  positions: number[],
  observed: { now: readonly Observation[]; before: readonly Observation[] },
): ConflictDetails {
  const [fix, [first = 0]] = [narrowed(parsed, positions), positions];
  const untransformed =
    fix.type === TRANSFORM_TRAITS
      ? (fix.traits as Reference[]).flatMap((trait) => find(editor, 'trait', trait)?.id ?? [])
      : undefined;
  const why = reasonOf(observed.now[first], observed.before[first]);
  const message = `${parsed.type.describe(fix)}: not applied, because ${why}.${unitsToCheck(editor, untransformed)}`;
  return { fix, message, positions, untransformed, ...subjectsOf(fix, editor) };
}

/** Replays `settle-conflicts`. An answer holds for the targets that were asked about, and others stay open. */
export function settleAgain(editor: Editor, { fix, before }: LoggedFix): void {
  const answers = new Map((fix.conflicts as string[]).map((id, at) => [id, before[at]]));
  const open = editor.staging.settings.get('conflicts')?.flatMap((conflict): Conflict | [] => {
    if (!answers.has(conflict.id)) return conflict;
    const { positions } = conflict;
    const asked = answers.get(conflict.id);
    if (!positions || !Array.isArray(asked)) return [];
    const settled = new Set(asked);
    const left = positions.flatMap((position, at) => (settled.has(position) ? [] : at));
    if (left.length === 0) return [];
    const parsed = parseFix(conflict.fix);
    const rest = narrowed(parsed, left);
    const keep = (list: number[]): number[] => left.flatMap((at) => list[at] ?? []);
    const untransformed = conflict.untransformed && keep(conflict.untransformed);
    const message = `${parsed.type.describe(rest)}: not applied, because ${CHANGED}.${unitsToCheck(editor, untransformed)}`;
    return { ...conflict, fix: rest, message, positions: keep(positions), untransformed };
  });
  editor.putSetting('conflicts', open);
}
