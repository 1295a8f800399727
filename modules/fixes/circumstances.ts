import type { Editor, Reference } from '../staging/index.js';
import { digestOfNamesake } from './digests.js';
import type { Observation } from './fix-type.js';
import type { Subject } from './subjects.js';

/** Ends an observation of a trait that is not on the scale which the log gave it. */
const UNTRANSFORMED = 'untransformed';

/** The fields that say which scale a trait is on. */
const SCALE_FIELDS = ['units', 'description'];

const ofStep = new WeakMap<Editor, Set<number>>();

/** The ids of the traits whose transform is in conflict. A replay adds those that it meets within the step. */
export function untransformedTraits(editor: Editor): Set<number> {
  let ids = ofStep.get(editor);
  if (!ids) {
    const conflicts = editor.staging.settings.get('conflicts') ?? [];
    ofStep.set(editor, (ids = new Set(conflicts.flatMap(({ untransformed = [] }) => untransformed))));
  }
  return ids;
}

/** To observe with a number or with units, which mean something else once a transform has been left out. */
export function scaleOf(editor: Editor, subject: Subject): Observation[] {
  return 'axis' in subject && untransformedTraits(editor).has(subject.id) ? [UNTRANSFORMED] : [];
}

export function lacksTransform(observation: Observation | undefined): boolean {
  return Array.isArray(observation) && observation.length > 1 && observation.at(-1) === UNTRANSFORMED;
}

/** To observe with one of several namesakes, which trade places when a file is sorted. */
export function identityOf(editor: Editor, subject: Subject, reference: Reference): Observation[] {
  return typeof reference === 'string' ? [] : [digestOfNamesake(editor, subject)];
}

/** To observe with a field's text. */
export function circumstancesOfField(
  editor: Editor,
  subject: Subject,
  reference: Reference,
  field: string,
): Observation[] {
  const scale = SCALE_FIELDS.includes(field) ? scaleOf(editor, subject) : [];
  return [...identityOf(editor, subject, reference), ...scale];
}
