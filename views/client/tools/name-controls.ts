import { api } from '../lib/api.js';
import { counted } from '../../../modules/words/index.js';
import { button, element, fill, uniqueId } from '../lib/dom.js';
import { describeReference, type Reference, type Subject } from './tool.js';

const CHIPS_SHOWN = 8;

/** Offers what the server finds as the person types. Gives the list, and what each offered text stands for. */
export function offer(
  input: HTMLInputElement,
  find: (typed: string) => Promise<Reference[]>,
): { list: HTMLElement; offered: Map<string, Reference> } {
  const list = element('datalist', { id: uniqueId() });
  const offered = new Map<string, Reference>();
  input.setAttribute('list', list.id);
  let timer: number | undefined;
  const refresh = async (): Promise<void> => {
    const typed = input.value;
    // A name can be typed without help, and the preview reports any real trouble.
    const found = await find(typed.trim()).catch(() => []);
    if (typed !== input.value) return;
    for (const reference of found) offered.set(describeReference(reference), reference);
    fill(list, ...found.map((reference) => element('option', { value: describeReference(reference) })));
  };
  for (const event of ['focus', 'input']) {
    input.addEventListener(event, () => {
      clearTimeout(timer);
      timer = setTimeout(() => void refresh(), 120);
    });
  }
  return { list, offered };
}

export async function findNames(
  submissionId: number,
  list: 'names' | 'fields',
  of: Subject,
  search: string,
): Promise<Reference[]> {
  const query = new URLSearchParams({ of, q: search });
  const path = `/api/v1/submissions/${submissionId}/${list}?${query}`;
  return (await api.get<Record<typeof list, Reference[]>>(path))[list];
}

export interface NamePicker {
  parts: HTMLElement[];
  read(): Reference[];
}

export function pickOne(
  input: HTMLInputElement,
  submissionId: number,
  of: Subject,
  initial?: Reference,
): NamePicker {
  const { list, offered } = offer(input, (typed) => findNames(submissionId, 'names', of, typed));
  if (initial !== undefined) offered.set((input.value = describeReference(initial)), initial);
  const read = (): Reference[] => {
    const typed = input.value.trim();
    return typed === '' ? [] : [offered.get(typed) ?? typed];
  };
  return { parts: [input, list], read };
}

/** Enter adds the typed name to the list. A name that is typed and not yet added counts too. */
export function pickMany(
  input: HTMLInputElement,
  submissionId: number,
  of: Subject,
  initial: Reference[],
): NamePicker {
  const typed = pickOne(input, submissionId, of);
  const chips = element('div', { class: 'chips' });
  let chosen = initial;
  const distinct = (references: Reference[]): Reference[] => [
    ...new Map(references.map((each) => [describeReference(each), each])).values(),
  ];
  const change = (references: Reference[]): void => {
    chosen = distinct(references);
    draw();
    input.focus();
    input.dispatchEvent(new Event('input', { bubbles: true }));
  };
  const chip = (label: string, rest: () => Reference[]): HTMLElement => {
    const made = button(`${label} ×`, 'small', () => change(rest()));
    made.ariaLabel = `Remove ${label}`;
    return made;
  };
  const draw = (): void => {
    if (chosen.length > CHIPS_SHOWN)
      fill(
        chips,
        chip(counted(chosen.length, of), () => []),
      );
    else
      fill(
        chips,
        ...chosen.map((each) =>
          chip(describeReference(each), () => chosen.filter((other) => other !== each)),
        ),
      );
  };
  input.placeholder = 'Type a name; Enter adds another';
  input.addEventListener('keydown', (event) => {
    const added = typed.read();
    if (event.key !== 'Enter' || added.length === 0) return;
    event.preventDefault();
    input.value = '';
    change([...chosen, ...added]);
  });
  input.addEventListener('paste', (event) => {
    const names = (event.clipboardData?.getData('text') ?? '')
      .split(/[\t\r\n]/)
      .map((name) => name.trim())
      .filter(Boolean);
    if (names.length < 2) return;
    event.preventDefault();
    change([...chosen, ...names]);
  });
  draw();
  return { parts: [chips, ...typed.parts], read: () => distinct([...chosen, ...typed.read()]) };
}
