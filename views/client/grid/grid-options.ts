import {
  type ColDef,
  type GridOptions,
  type ICellEditorComp,
  type ICellEditorParams,
  themeQuartz,
} from 'ag-grid-community';
import { styleNonce } from '../lib/page.js';
import { element } from '../lib/dom.js';
import type { Column, View } from './model.js';

/** The page's own colours, so that the grid follows it into the dark. */
const theme = themeQuartz.withParams({
  accentColor: 'var(--focus)',
  backgroundColor: 'var(--surface)',
  borderColor: 'var(--border)',
  browserColorScheme: 'inherit',
  cellHorizontalPadding: 7,
  columnBorder: true,
  dataFontSize: 13,
  fontFamily: 'inherit',
  foregroundColor: 'var(--text)',
  headerBackgroundColor: 'var(--surface-muted)',
  headerFontSize: 13,
  headerFontWeight: 600,
  rowHoverColor: 'transparent',
  wrapperBorderRadius: 6,
});

export const ROW_HEIGHT = 28;

export const FIXED_OPTIONS: GridOptions = {
  theme,
  styleNonce: styleNonce(),
  rowModelType: 'infinite',
  maxBlocksInCache: 20,
  rowHeight: ROW_HEIGHT,
  headerHeight: 32,
  rowBuffer: 5,
  animateRows: false,
  suppressMovableColumns: true,
  suppressMultiSort: true,
  suppressScrollOnNewData: true,
  overlayNoRowsTemplate: 'There are no rows to show.',
  readOnlyEdit: true,
  stopEditingWhenCellsLoseFocus: true,
  enterNavigatesVerticallyAfterEdit: true,
};

export function isNarrow(): boolean {
  return innerWidth <= 600;
}

function widthOf({ key, label }: Column, view: View, exact: boolean): number {
  if (key === 'name') return isNarrow() ? 120 : 170;
  if (key === 'field:description') return view.sheet === 'traits' ? 560 : 240;
  if (key.startsWith('field:'))
    return ['traits', 'markers', 'samples'].includes(view.sheet) || key === 'field:units' ? 135 : 95;
  const least = view.sheet === 'genotypes' ? 64 : exact ? 175 : 88;
  // There is room for an issue's mark, since that is when the name matters most.
  return Math.min(220, Math.max(least, 50 + label.length * 8));
}

export function columnDefinition(column: Column, view: View, exact: boolean): ColDef {
  const sorted = view.descending ? 'desc' : 'asc';
  return {
    colId: column.key,
    headerName: column.label,
    width: widthOf(column, view, exact),
    pinned: column.key === 'name',
    sort: view.sort === column.key ? sorted : null,
  };
}

/**
 * An editor that starts from `textOf` the cell. It calls `enter` itself as it closes, however that comes about,
 * because the library's own event comes later, when the row may be another.
 */
export function editorClass(
  textOf: (params: ICellEditorParams) => string,
  enter: (params: ICellEditorParams, text: string) => void,
): new () => ICellEditorComp<unknown, string> {
  return class {
    private readonly input = element('input', {
      class: 'grid-editor',
      autocomplete: 'off',
      spellcheck: 'false',
    });
    private params: ICellEditorParams | undefined;

    init(params: ICellEditorParams): void {
      const { input } = this;
      this.params = params;
      // An input drops line breaks, which must not count as a change.
      input.defaultValue = textOf(params).replace(/[\r\n]+/g, ' ');
      if (params.eventKey?.length === 1) input.value = params.eventKey;
      input.ariaLabel = `Edit ${params.colDef.headerName ?? ''}`;
      input.addEventListener('keydown', ({ key }) => {
        if (key === 'Escape') input.value = input.defaultValue;
      });
    }

    getGui(): HTMLElement {
      return this.input;
    }

    afterGuiAttached(): void {
      this.input.focus();
      if (this.params?.eventKey?.length !== 1) this.input.select();
    }

    getValue(): string {
      return this.input.value;
    }

    destroy(): void {
      const { params, input } = this;
      this.params = undefined;
      if (params && input.value !== input.defaultValue) enter(params, input.value);
    }
  };
}
