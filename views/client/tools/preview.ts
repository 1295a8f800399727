import { api } from '../lib/api.js';
import { counted } from '../../../modules/words/index.js';
import { banner, element } from '../lib/dom.js';

type Cell = string | number | null;

interface Place {
  trait?: string;
  marker?: string;
  sample?: string;
  layer?: string;
  field?: string;
}

type Change = Place & { before: Cell; after: Cell };
/** Where the two sides of a merge disagree. */
export type Conflict = Place & { from: Cell; into: Cell };

export interface Preview {
  description: string;
  changes: { count: number; examples: Change[] };
  notes: string[];
}

const LAYER_WORDS: Record<string, string | undefined> = { se: 'SE', n: 'N' };

/** Aborting it also stops the server, for which a large preview is real work. */
export function fetchPreview(
  submissionId: number,
  revision: number,
  fixes: unknown,
  signal: AbortSignal,
): Promise<Preview> {
  return api.post(`/api/v1/submissions/${submissionId}/fixes/preview`, { revision, fixes }, signal);
}

function smallTable(label: string, headings: string[], rows: Cell[][]): HTMLElement {
  const cell = (value: Cell): HTMLElement =>
    value === null ? element('td', { class: 'muted' }, '(empty)') : element('td', {}, String(value));
  return element(
    'div',
    { class: 'table-wrap tool-table', tabindex: '0', role: 'region', 'aria-label': label },
    element(
      'table',
      {},
      element(
        'thead',
        {},
        element('tr', {}, ...headings.map((text) => element('th', { scope: 'col' }, text))),
      ),
      element('tbody', {}, ...rows.map((row) => element('tr', {}, ...row.map(cell)))),
    ),
  );
}

function placeOf({ trait, marker, sample, layer = '', field }: Place): string {
  return [trait ?? marker, sample, field ?? LAYER_WORDS[layer]].filter(Boolean).join(' · ');
}

export function previewParts({ description, changes: { count, examples }, notes }: Preview): HTMLElement[] {
  const extent = count === 0 ? 'Nothing would change.' : `${counted(count, 'cell')} would change.`;
  const rows = examples.map((change) => [placeOf(change), change.before, change.after]);
  return [
    element('p', {}, element('strong', {}, extent), ` ${description}.`),
    ...(rows.length > 0 ? [smallTable('Examples', ['Where', 'Before', 'After'], rows)] : []),
    ...notes.map((note) => banner('note', note)),
  ];
}

export function conflictsTable(conflicts: Conflict[]): HTMLElement {
  const rows = conflicts.map((conflict) => [placeOf(conflict), conflict.into, conflict.from]);
  return smallTable('Conflicting values', ['Where', 'The one that stays', 'The one that goes'], rows);
}
