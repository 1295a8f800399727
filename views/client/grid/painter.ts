import { byId, element } from '../lib/dom.js';
import { explain, type Explanation, inWords, rounded } from './explain.js';
import type { GridStatus, Position } from './model.js';
import type { Selection } from './selection.js';
import type { Sheet, ShownCell } from './sheet.js';

export interface Scene {
  readonly sheet: Sheet;
  readonly status: GridStatus;
  readonly selection: Selection;
}

/** The row of a column's heading. */
export const HEADING = -1;

function setText(element: Element | null, text: string): void {
  if (element && element.textContent !== text) element.textContent = text;
}

/** Draws cells and headings, and the panel that explains one of them. Users' text is only ever set as text. */
export class Painter {
  exact = false;

  constructor(private readonly scene: Scene) {}

  paint(element: HTMLElement, position: Position): void {
    const { sheet, selection, status } = this.scene;
    const column = sheet.columns[position.column];
    if (!column) return;
    const cell = this.cellAt(position);
    const explained = cell ? explain(cell, sheet, status) : [];
    const value = cell?.value;
    const inMatrix = position.row !== HEADING && /^(sample|summary):/.test(column.key);
    const classes = {
      figure: inMatrix,
      derived: column.key.startsWith('summary:'),
      faint: value === undefined || value === null,
      saving: cell?.saving,
      selected: selection.highlights(position),
      changed: cell?.change,
    };
    const held = Object.entries(classes).flatMap(([name, holds]) => (holds ? name : []));
    element.className = ['grid-cell', ...held, explained[0]?.mark ?? ''].join(' ');
    let text = value === undefined ? '…' : String(value ?? (inMatrix ? '–' : ''));
    if (typeof value === 'number' && !this.exact) text = rounded(value);
    setText(element.firstElementChild, text);
    setText(element.lastElementChild, [...new Set(explained.map(({ mark }) => ` (${mark})`))].join(''));
    element.title = cell ? [value ?? 'Missing', ...explained.map((each) => each.text)].join('\n') : '';
  }

  inspect(position: Position | undefined): void {
    const { sheet, status } = this.scene;
    const cell = position && this.cellAt(position);
    const lines = [];
    if (position && cell) {
      const name = sheet.cell({ row: position.row, column: 0 })?.value;
      const label = sheet.columns[position.column]?.label ?? '';
      const title =
        position.row === HEADING
          ? [element('strong', {}, label)]
          : [element('strong', {}, `${name ?? '…'}, ${label}: `), inWords(cell.value)];
      lines.push(element('p', {}, ...title), ...explain(cell, sheet, status).map((each) => this.line(each)));
    } else {
      lines.push(
        element(
          'p',
          { class: 'muted' },
          'Point at a cell, or move to it, for its exact value, issues and changes.',
        ),
      );
    }
    const panel = byId('grid-inspector');
    // A screen reader would repeat text that is set again unchanged.
    if (panel.textContent !== lines.map((line) => line.textContent).join('')) panel.replaceChildren(...lines);
  }

  private line({ mark, text, rule }: Explanation): HTMLElement {
    const line = element('p', { class: `grid-mark ${mark}` }, text);
    if (rule)
      line.append(' ', element('a', { href: `issues/${encodeURIComponent(rule)}` }, 'Ways to fix it'));
    return line;
  }

  private cellAt(position: Position): ShownCell | undefined {
    const { sheet } = this.scene;
    if (position.row !== HEADING) return sheet.cell(position);
    const column = sheet.columns[position.column];
    return (
      column && {
        value: column.label + (column.required ? ' (required)' : ''),
        ...sheet.headers.get(column.key),
      }
    );
  }
}
