import {
  CellApiModule,
  type Column as GridColumn,
  ColumnApiModule,
  createGrid,
  CustomEditorModule,
  type GridApi,
  type GridOptions,
  type ICellRendererComp,
  InfiniteRowModelModule,
  RenderApiModule,
  ScrollApiModule,
  type SortDirection,
} from 'ag-grid-community';
import { byId, element } from '../lib/dom.js';
import { columnDefinition, editorClass, FIXED_OPTIONS, isNarrow, ROW_HEIGHT } from './grid-options.js';
import type { Position, View } from './model.js';
import { HEADING, Painter, type Scene } from './painter.js';

/** The library keeps an object for each column, so a wider sheet is shown a span at a time. */
export const SPAN_COLUMNS = 1500;
const MODULES = [
  InfiniteRowModelModule,
  CustomEditorModule,
  CellApiModule,
  ColumnApiModule,
  RenderApiModule,
  ScrollApiModule,
];

export interface TableListener {
  editable(): boolean;
  entered(position: Position, text: string): void;
  sorted(order: Pick<View, 'sort' | 'descending'>): void;
  selected(): void;
  spanChanged(span: number): void;
}

interface CellParams {
  column?: GridColumn | null;
  node?: { rowIndex: number | null };
}

/** AG Grid, which scrolls, moves the focus and hosts the editor. Its rows are empty: cells are drawn from the sheet. */
export class Table {
  readonly element = byId('grid');
  readonly painter: Painter;
  private readonly api: GridApi;
  private readonly drawn = new Map<HTMLElement, CellParams>();
  private indexes = new Map<string, number>();
  private defined = '';
  private shownSheet = '';
  private span = 0;
  /** Shift is down, or the pointer is, so a move of the focus extends the selection. */
  private extending = false;
  private pointed: Position | undefined;
  private onHeading: Position | undefined;

  constructor(
    private readonly scene: Scene,
    private readonly listener: TableListener,
  ) {
    this.painter = new Painter(scene);
    this.api = createGrid(this.element, this.options(), { modules: MODULES });
    this.api.setGridAriaProperty('label', 'Staged data');
    this.followPointer();
  }

  get editing(): boolean {
    return this.element.querySelector('.grid-editor') !== null;
  }

  /** Enters whatever is being typed. */
  finishEditing(): void {
    if (this.editing) this.api.stopEditing();
  }

  /** Closes the editor, and gives what was in it. */
  abandonEditing(): string | undefined {
    const input = this.element.querySelector<HTMLInputElement>('.grid-editor');
    const typed = input?.value;
    if (!input) return undefined;
    input.value = input.defaultValue;
    this.api.stopEditing(true);
    return typed;
  }

  /** Takes up the scene's sheet, or another span of its columns. */
  show(span = this.span): void {
    const { columns, view, rows } = this.scene.sheet;
    this.span = Math.min(span, Math.floor(Math.max(0, columns.length - 2) / SPAN_COLUMNS));
    this.indexes = new Map(columns.map(({ key }, at) => [key, at]));
    const from = 1 + this.span * SPAN_COLUMNS;
    const shown = [...columns.slice(0, 1), ...columns.slice(from, from + SPAN_COLUMNS)];
    const definitions = shown.map((column) => columnDefinition(column, view, this.painter.exact));
    // Columns that are the same keep the widths that they were dragged to.
    const defined = JSON.stringify(definitions.map((definition) => ({ ...definition, sort: null })));
    if (defined !== this.defined) this.api.setGridOption('columnDefs', definitions);
    else
      this.api.applyColumnState({
        state: definitions.map(({ colId = '', sort }) => ({ colId, sort: sort as SortDirection })),
      });
    this.defined = defined;
    this.api.setRowCount(rows.ids.length, true);
    // On a phone, the description and the summaries would leave no room for a value.
    if (isNarrow() && view.sheet !== this.shownSheet) {
      const first = shown.find(({ sample }) => sample !== undefined) ?? shown[1];
      if (first) this.api.ensureColumnVisible(first.key, 'start');
    }
    this.shownSheet = view.sheet;
    this.listener.spanChanged(this.span);
    this.paint();
  }

  paint(): void {
    for (const [element, params] of this.drawn) this.painter.paint(element, this.positionOf(params));
    this.inspect();
  }

  /** Moves the cursor and brings it into sight. */
  goTo(position: Position, takeFocus = true): void {
    const key = this.scene.sheet.columns[position.column]?.key;
    if (key === undefined || position.row >= this.scene.sheet.rows.ids.length) return;
    const span = Math.floor((position.column - 1) / SPAN_COLUMNS);
    if (position.column > 0 && span !== this.span) this.show(span);
    this.extending = false;
    this.pointed = undefined;
    this.scene.selection.moveTo(position);
    const { top, bottom } = this.api.getVerticalPixelRange();
    const inSight = position.row * ROW_HEIGHT >= top && (position.row + 2) * ROW_HEIGHT <= bottom;
    this.api.ensureIndexVisible(position.row, inSight ? null : 'middle');
    this.api.ensureColumnVisible(key);
    if (takeFocus) this.api.setFocusedCell(position.row, key);
    this.selected();
  }

  /** The cursor's place now holds another cell, which nobody chose. */
  dropCursor(): void {
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && focused.role === 'gridcell') focused.blur();
    this.api.clearFocusedCell();
    this.selected();
  }

  scrollToTop(): void {
    if (this.scene.sheet.rows.ids.length > 0) this.api.ensureIndexVisible(0);
  }

  selected(): void {
    this.paint();
    this.listener.selected();
  }

  private inspect(): void {
    const { active, cursor } = this.scene.selection;
    this.painter.inspect(this.pointed ?? this.onHeading ?? (active ? cursor : undefined));
  }

  private positionOf({ column, node }: CellParams): Position {
    return { row: node?.rowIndex ?? HEADING, column: this.indexes.get(column?.getColId() ?? '') ?? -1 };
  }

  private rendererClass(): new () => ICellRendererComp {
    const { drawn } = this;
    const draw = (element: HTMLElement, params: CellParams): void => {
      drawn.set(element, params);
      this.painter.paint(element, this.positionOf(params));
    };
    return class {
      private readonly element = element(
        'div',
        {},
        element('span'),
        element('span', { class: 'visually-hidden' }),
      );

      init(params: CellParams): void {
        draw(this.element, params);
      }

      refresh(params: CellParams): boolean {
        draw(this.element, params);
        return true;
      }

      getGui(): HTMLElement {
        return this.element;
      }

      destroy(): void {
        drawn.delete(this.element);
      }
    };
  }

  private options(): GridOptions {
    const { scene, listener } = this;
    const renderer = this.rendererClass();
    return {
      ...FIXED_OPTIONS,
      columnDefs: [],
      datasource: {
        getRows(block) {
          block.successCallback(
            Array.from({ length: block.endRow - block.startRow }, () => ({})),
            scene.sheet.rows.ids.length,
          );
        },
      },
      defaultColDef: {
        cellDataType: false,
        cellRenderer: renderer,
        headerComponentParams: { innerHeaderComponent: renderer },
        cellEditor: editorClass(
          (params) => String(scene.sheet.cell(this.positionOf(params))?.value ?? ''),
          (params, text) => listener.entered(this.positionOf(params), text),
        ),
        editable: ({ column }) => listener.editable() && !column.getColId().startsWith('summary:'),
        suppressKeyboardEvent: ({ event, editing }) =>
          !editing && ['Delete', 'Backspace'].includes(event.key),
      },
      onSortChanged: ({ source }) => {
        if (source !== 'uiColumnSorted') return;
        const sorted = this.api.getColumnState().find(({ sort }) => sort);
        listener.sorted({ sort: sorted?.colId, descending: sorted?.sort === 'desc' });
      },
    };
  }

  /** The library reports focus a moment late, and a key that came straight after would act on the cell before. */
  private followPointer(): void {
    const { element } = this;
    const { selection } = this.scene;
    const under = ({ target }: Event): Position | undefined => {
      const cell = target instanceof Element ? target.closest('[col-id]') : null;
      const column = this.indexes.get(cell?.getAttribute('col-id') ?? '');
      if (!cell || column === undefined) return undefined;
      const row =
        cell.role === 'columnheader'
          ? HEADING
          : Number(cell.closest('[row-index]')?.getAttribute('row-index'));
      return { row, column };
    };
    const early = { capture: true };
    element.addEventListener(
      'keydown',
      ({ shiftKey, key }) => {
        this.extending = shiftKey && /^(Arrow|Page|Home|End)/.test(key);
        this.pointed = undefined;
      },
      early,
    );
    element.addEventListener(
      'pointerdown',
      (event) => {
        this.extending = event.shiftKey;
        const position = under(event);
        if (!position || position.row === HEADING || event.button !== 0) return;
        selection.moveTo(position, event.shiftKey);
        this.selected();
      },
      early,
    );
    element.addEventListener('focusin', (event) => {
      const position = under(event);
      if (!position) return;
      this.onHeading = position.row === HEADING ? position : undefined;
      const stays =
        selection.active &&
        position.row === selection.cursor.row &&
        position.column === selection.cursor.column;
      if (!this.onHeading && !stays) selection.moveTo(position, this.extending);
      this.selected();
    });
    element.addEventListener('mousemove', (event) => {
      const position = under(event);
      if (position?.row === this.pointed?.row && position?.column === this.pointed?.column) return;
      this.pointed = position;
      if (position && position.row !== HEADING && event.buttons === 1 && !this.editing && !this.onHeading) {
        selection.moveTo(position, true);
        this.selected();
      } else this.inspect();
    });
    element.addEventListener('mouseleave', () => {
      this.pointed = undefined;
      this.inspect();
    });
  }
}
