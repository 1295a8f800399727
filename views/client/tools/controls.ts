import { element, uniqueId } from '../lib/dom.js';
import { findNames, offer, pickMany, pickOne } from './name-controls.js';
import type { Answers, Field } from './tool.js';

type Answer = Answers[string];

export interface Control {
  field: Field;
  element: HTMLElement;
  /** Undefined while it is empty. */
  read(): Answer;
}

function choice(field: Extract<Field, { kind: 'choice' }>, initial: Answer): Control {
  const name = uniqueId();
  const group = element('fieldset', { class: 'tool-choice' }, element('legend', {}, field.label));
  const chosen = field.onConflict ? undefined : (initial ?? Object.keys(field.options)[0]);
  for (const [value, label] of Object.entries(field.options)) {
    const radio = element('input', { type: 'radio', name, value });
    radio.checked = value === chosen;
    group.append(element('label', { class: 'choice' }, radio, element('span', {}, label)));
  }
  return { field, element: group, read: () => group.querySelector<HTMLInputElement>(':checked')?.value };
}

function flag(field: Field, initial: Answer): Control {
  const box = element('input', { type: 'checkbox' });
  box.checked = initial === true;
  const label = element('label', { class: 'choice' }, box, element('span', {}, field.label));
  return { field, element: label, read: () => box.checked };
}

export function controlFor(field: Field, initial: Answer, submissionId: number): Control {
  if (field.kind === 'choice') return choice(field, initial);
  if (field.kind === 'flag') return flag(field, initial);

  const input = element('input', { id: uniqueId(), type: 'text', autocomplete: 'off', spellcheck: 'false' });
  const hint = field.hint && element('p', { class: 'hint', id: uniqueId() }, field.hint);
  if (hint) input.setAttribute('aria-describedby', hint.id);
  input.ariaRequired = String(!field.optional);
  const labelled = (parts: HTMLElement[], read: () => string | Extract<Answer, unknown[]>): Control => ({
    field,
    element: element(
      'div',
      { class: 'field' },
      element('label', { for: input.id }, field.label),
      ...parts,
      hint,
    ),
    read: () => (read().length > 0 ? read() : undefined),
  });

  if (field.kind === 'name' || field.kind === 'names') {
    const references = Array.isArray(initial) ? initial : [];
    const picker =
      field.kind === 'name'
        ? pickOne(input, submissionId, field.of, references[0])
        : pickMany(input, submissionId, field.of, references);
    return labelled(picker.parts, () => picker.read());
  }
  if (typeof initial === 'string') input.value = initial;
  if (field.kind !== 'column')
    return labelled([input], () => (field.kind === 'text' ? input.value : input.value.trim()));
  const { list } = offer(input, async (typed) => [
    ...new Set([...(field.also ?? []), ...(await findNames(submissionId, 'fields', field.of, typed))]),
  ]);
  return labelled([input, list], () => input.value.trim());
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** What keeps a field from being used, in words. `1,5` is refused: it could mean two things. */
export function faultOf(field: Field, answer: Answer): string | undefined {
  if (answer === undefined) {
    return field.optional || field.kind === 'choice'
      ? undefined
      : `Fill in “${field.label}” to see what would change.`;
  }
  if (field.kind !== 'number' || typeof answer !== 'string') return undefined;
  return NUMBER.test(answer) && Number.isFinite(Number(answer))
    ? undefined
    : `“${answer}” is not a number. Write it like 1500 or -0.25, with a point and no commas.`;
}
