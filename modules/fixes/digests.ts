import { createHash } from 'node:crypto';
import { AXES, type Cells, type Editor, LAYERS, type Sample } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { Subject } from './subjects.js';

/** So many of a sample's cells tell it from any other. */
const TELLING_CELLS = 100;

/** Namesakes are compared in so many rows: it is done for each cell of a pasted block. */
const NAMESAKE_ROWS = 16;

/** Stands for all of a feature's cells in an observation, in whatever order the samples were read. */
export function digestOfCells(editor: Editor, cells: Cells): string {
  const lines: string[] = [];
  for (const { id, name } of editor.samples()) {
    const own = LAYERS.map((layer) => cells[layer].get(id));
    if (own.some((cell) => cell !== null)) lines.push(JSON.stringify([nameKey(name), own]));
  }
  return digestOfLines(lines);
}

export function digestOfFields({ fields }: Subject): string {
  return digestOfLines([...fields].map((entry) => JSON.stringify(entry)));
}

/** The same whatever their order. */
export function digestOfLines(lines: readonly string[]): string {
  return createHash('sha256').update(lines.toSorted().join('\n')).digest('base64url').slice(0, 16);
}

/** Stands for the cells of each of some samples, in whatever order the features were read. */
export function digestsOfSamples(
  editor: Editor,
  samples: readonly (Sample | undefined)[],
): (number | null)[] {
  const sums = samples.map((sample): number | null => (sample ? 0 : null));
  if (sums.every((sum) => sum === null)) return sums;
  for (const axis of AXES) {
    for (const { feature, cells } of editor.staging.rows(axis)) {
      samples.forEach((sample, at) => {
        const own = sample ? LAYERS.map((layer) => cells[layer].get(sample.id)) : [];
        if (own.every((cell) => cell === null)) return;
        sums[at] = ((sums[at] ?? 0) + hashText(`${feature.name}\t${own.join('\t')}`)) % 2 ** 48;
      });
    }
  }
  return sums;
}

/** Tells a subject from the others by its data. Of a sample it reads only the first cells, so that it stays quick. */
export function digestOfSubject(editor: Editor, subject: Subject): string {
  if ('axis' in subject) return digestOfCells(editor, editor.staging.cells.get(subject.id));
  const lines: string[] = [];
  for (const axis of AXES) {
    const most = lines.length + TELLING_CELLS;
    for (const { feature, cells } of editor.staging.rows(axis)) {
      const cell = cells.value.get(subject.id);
      if (cell !== null && lines.push(`${feature.name}\t${cell}`) === most) break;
    }
  }
  return digestOfLines(lines);
}

/** Tells a subject from its namesakes, by its fields and its cells or, of a sample, the first of them. */
export function digestOfNamesake(editor: Editor, subject: Subject): string {
  const { features, cells } = editor.staging;
  const lines =
    'axis' in subject
      ? [digestOfCells(editor, cells.get(subject.id))]
      : Array.from({ length: NAMESAKE_ROWS }, (_, at) => features.get(at + 1) ?? [])
          .flat()
          .map(({ id, name }) => `${name}\t${cells.get(id).value.get(subject.id)}`);
  return digestOfLines([...lines, digestOfFields(subject)]);
}

/** FNV-1a. It runs for each cell, where a cryptographic hash would be too slow. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
