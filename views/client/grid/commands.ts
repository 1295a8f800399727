import { formatBlock, parseBlock } from './clipboard.js';
import { byId } from '../lib/dom.js';
import { IssueWalk } from './issue-walk.js';
import { counted, formatCount, type GridValue, MOST_CELLS } from './model.js';
import { announce, notify, notifyFailure } from './notices.js';
import type { Workbench } from './workbench.js';

function isTooLarge(cells: number): boolean {
  if (cells > MOST_CELLS)
    notify('error', `The grid takes at most ${formatCount(MOST_CELLS)} cells at once. Select fewer.`);
  return cells > MOST_CELLS;
}

function mayEdit({ editable, status }: Workbench): boolean {
  if (!editable)
    notify('note', `Nothing was changed. ${status.readOnly ?? 'The grid is being brought up to date.'}`);
  return editable;
}

function fill(bench: Workbench, text: string, verb?: string): void {
  const { first, height, width } = bench.selection;
  if (isTooLarge(height * width)) return;
  bench.enter(
    first,
    Array.from({ length: height }, () => Array<string>(width).fill(text)),
    verb,
  );
}

function paste(bench: Workbench, text: string): void {
  const { first } = bench.selection;
  const { rows, columns } = bench.sheet;
  const block = parseBlock(text);
  const [height, width] = [block.length, block[0]?.length ?? 0];
  const ragged = block.findIndex((row) => row.length !== width);
  const room = { rows: rows.ids.length - first.row, columns: columns.length - first.column };
  if (ragged >= 0) {
    notify(
      'error',
      `Line ${ragged + 1} of the pasted block does not have ${counted(width, 'cell')}, as its first does. Nothing was changed.`,
    );
  } else if (height > room.rows || width > room.columns) {
    notify(
      'error',
      `The pasted block has ${counted(height, 'row')} and ${counted(width, 'column')}, but from here there is room for ` +
        `${formatCount(room.rows)} and ${formatCount(room.columns)}. Nothing was changed.`,
    );
  } else if (height * width === 1) fill(bench, block[0]?.[0] ?? '');
  else if (!isTooLarge(height * width)) bench.enter(first, block);
}

function loadedValues({ selection: { first, height, width }, sheet }: Workbench): GridValue[][] | undefined {
  const rows: GridValue[][] = [];
  for (let row = first.row; row < first.row + height; row++) {
    const positions = Array.from({ length: width }, (_, across) => ({ row, column: first.column + across }));
    if (!positions.every((position) => sheet.has(position))) return undefined;
    rows.push(positions.map((position) => sheet.cell(position)?.value ?? null));
  }
  return rows;
}

async function fetchValues({
  selection: { first, height, width },
  sheet,
  server,
  queue,
}: Workbench): Promise<GridValue[][]> {
  await queue.idle();
  const rows = sheet.rows.ids.slice(first.row, first.row + height);
  const columns = sheet.columns.slice(first.column, first.column + width).map(({ key }) => key);
  const block = await server.cells({ sheet: sheet.view.sheet, rows, columns, plain: true });
  if (block.rows.length < rows.length) throw new Error('Some of these rows are gone. Reload the page.');
  return block.rows.map(({ values }) => values);
}

async function copy(bench: Workbench, clipboard: DataTransfer): Promise<void> {
  const count = bench.selection.height * bench.selection.width;
  if (isTooLarge(count)) return;
  const values = loadedValues(bench);
  if (values) clipboard.setData('text/plain', formatBlock(values));
  else if (isSecureContext) {
    const text = fetchValues(bench).then((rows) => new Blob([formatBlock(rows)], { type: 'text/plain' }));
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': text })]);
  } else
    throw new Error(
      'Nothing was copied. Without HTTPS, only cells that have been scrolled into sight can be.',
    );
  announce(`Copied ${counted(count, 'cell')}`);
}

function selectAll({ selection, sheet, table }: Workbench): void {
  selection.moveTo({ row: sheet.rows.ids.length - 1, column: sheet.columns.length - 1 });
  selection.moveTo({ row: 0, column: 0 }, true);
  table.selected();
}

/** Left to itself, Tab would visit every row. */
function leaveGrid(backwards: boolean): void {
  const after = byId('grid-notices').querySelector('button') ?? byId('grid-inspector');
  (backwards ? byId('grid-next') : after).focus();
}

/** The keys, the clipboard, and the buttons that do what a key does. */
export function bindCommands(bench: Workbench): void {
  const walk = new IssueWalk(bench);
  const step = (direction: 1 | -1): void => void walk.step(direction).catch(notifyFailure);
  const onCell = (): boolean =>
    bench.selection.active && document.activeElement?.role === 'gridcell' && !bench.table.editing;

  function commandFor({ key, shiftKey, ctrlKey, metaKey, target }: KeyboardEvent): (() => void) | undefined {
    if (document.querySelector('dialog[open]')) return undefined;
    if (key === 'F8') return () => step(shiftKey ? -1 : 1);
    if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) return undefined;
    if (key === 'Tab' && bench.table.element.contains(target as Node)) return () => leaveGrid(shiftKey);
    const letter = ctrlKey || metaKey ? key.toLowerCase() : undefined;
    if (letter === 'z' || letter === 'y')
      return () => bench.travel(letter === 'z' && !shiftKey ? 'undo' : 'redo');
    if (!onCell()) return undefined;
    if (letter === 'a') return () => selectAll(bench);
    if (key !== 'Delete' && key !== 'Backspace') return undefined;
    return () => {
      if (mayEdit(bench)) fill(bench, '', 'Clear');
    };
  }

  document.addEventListener(
    'keydown',
    (event) => {
      const command = commandFor(event);
      if (!command) return;
      event.preventDefault();
      event.stopPropagation();
      command();
    },
    { capture: true },
  );
  document.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain');
    if (!text) return;
    // An input would run a block's cells together.
    const blockInEditor = bench.table.editing && /[\t\n]/.test(text.trim());
    if (blockInEditor) bench.table.abandonEditing();
    else if (!onCell()) return;
    event.preventDefault();
    if (mayEdit(bench)) paste(bench, text);
  });
  document.addEventListener('copy', (event) => {
    if (!onCell() || !event.clipboardData) return;
    event.preventDefault();
    copy(bench, event.clipboardData).catch(notifyFailure);
  });
  byId('grid-next').addEventListener('click', () => step(1));
  byId('grid-previous').addEventListener('click', () => step(-1));
  byId('grid-undo').addEventListener('click', () => bench.travel('undo'));
  byId('grid-redo').addEventListener('click', () => bench.travel('redo'));
}
