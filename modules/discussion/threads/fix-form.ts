import type { Fix } from '../../fixes/index.js';
import { parseNumber } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Axis, Reference } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import { type Anchor, featureOf } from './anchor.js';

/** What a curator typed under "Suggest a fix". Whatever is filled in counts, so nothing typed is ignored. */
export interface TypedFix {
  fixValue?: string;
  /** The cell is to be missing, or the field empty. */
  fixEmpty?: boolean;
  fixField?: string;
  fixName?: string;
  fixDrop?: boolean;
}

/** Which inputs the form has. */
export type FixForm = { cell: true; isCall: boolean } | { subject: Axis | 'sample'; field?: string };

function subjectOf(anchor: Anchor): { axis: Axis | 'sample'; reference: Reference } | undefined {
  return (
    featureOf(anchor) ??
    (anchor.sample === undefined ? undefined : { axis: 'sample', reference: anchor.sample })
  );
}

export function fixFormFor(anchor: Anchor): FixForm | undefined {
  if (anchor.layer) return { cell: true, isCall: anchor.marker !== undefined };
  const subject = subjectOf(anchor);
  return subject && { subject: subject.axis, field: anchor.field };
}

function refuse(message: string): never {
  throw new Refusal('malformed', message);
}

function cellFix({ trait, marker, sample, layer }: Anchor, typed: string | undefined): Fix {
  if (marker !== undefined) return { type: 'set-call', marker, sample, code: typed ?? null };
  const value =
    typed === undefined
      ? null
      : (parseNumber(typed) ?? refuse(`${quoted(typed)} is not a number. Type a plain number such as 21.4.`));
  return { type: 'set-value', trait, sample, layer, value };
}

export function typedFixes(
  anchor: Anchor,
  { fixValue, fixEmpty, fixField, fixName, fixDrop }: TypedFix,
): Fix[] {
  if (fixValue && fixEmpty) refuse('The fix both gives a value and takes it away. Choose one.');
  const sets = Boolean(fixValue) || fixEmpty === true;
  if (anchor.layer) return sets ? [cellFix(anchor, fixEmpty ? undefined : fixValue)] : [];
  const subject = subjectOf(anchor);
  if (!subject) return [];
  const { axis, reference } = subject;
  if (fixField && fixField !== anchor.field && !sets)
    refuse(`Type the new text of ${quoted(fixField)}, or choose to clear it.`);
  if (sets && !fixField) refuse('Say which field the fix is for, such as units.');
  if (fixDrop && (sets || fixName)) refuse(`The fix both changes the ${axis} and drops it. Choose one.`);

  const fixes: Fix[] = [];
  if (sets)
    fixes.push({ type: `set-${axis}-field`, [axis]: reference, field: fixField, value: fixValue ?? '' });
  if (fixName) fixes.push({ type: `rename-${axis}`, from: reference, to: fixName });
  if (fixDrop) fixes.push({ type: `drop-${axis}s`, [`${axis}s`]: [reference] });
  return fixes;
}
