import { postEdit } from '../tools/index.js';
import { EditQueue } from './edit-queue.js';
import {
  type Column,
  counted,
  type Entry,
  type GridStatus,
  type Landing,
  type Position,
  quoted,
  type View,
} from './model.js';
import { notify, notifyFailure } from './notices.js';
import type { Scene } from './painter.js';
import { Selection } from './selection.js';
import { queryOf, type Rows, type Server } from './server.js';
import { Sheet } from './sheet.js';
import { Table } from './table.js';

/** A cell by what it is rather than where, so that it can be found again in another order. */
type Place = Pick<Landing, 'row' | 'column'>;

export interface Loaded {
  status: GridStatus;
  rows: Rows;
  columns: Column[];
  fields: string[];
}

/** All of one revision, even if someone is editing meanwhile. */
export async function loadView(server: Server, view: View): Promise<Loaded> {
  for (let attempt = 0; attempt < 5; attempt++) {
    const [status, rows, columns] = await Promise.all([
      server.status(),
      server.rows(view),
      server.columns(view.sheet),
    ]);
    if (rows.revision === status.revision && columns.revision === status.revision)
      return { ...columns, status, rows };
  }
  throw new Error('The submission keeps changing. Reload the page in a moment.');
}

/** The state of the page. It dispatches `change` when the view or status does, `select`, and `revise` after edits. */
export class Workbench extends EventTarget implements Scene {
  readonly selection = new Selection();
  readonly table: Table;
  readonly queue: EditQueue;
  sheet: Sheet;
  status: GridStatus;
  fields: string[];
  span = 0;
  /** What the person last asked for, which the sheet may not show yet. */
  view: View;
  /** The revision that the person is looking at, and that every edit is sent with. */
  revision: number;
  /** Fields that were added here, and that have no value yet. */
  private readonly addedFields: { sheet: string; column: Column }[] = [];
  private loads = 0;
  /** The sheet is known to be out of date, so nothing may be entered in it. */
  private outdated = false;

  constructor(
    readonly server: Server,
    view: View,
    loaded: Loaded,
  ) {
    super();
    ({ status: this.status, fields: this.fields } = loaded);
    this.view = view;
    this.revision = loaded.status.revision;
    this.sheet = this.sheetOf(view, loaded);
    this.queue = new EditQueue({
      overtaken: (unsaved) => this.catchUp(unsaved),
      drained: () => void this.refreshStatus().catch(notifyFailure),
    });
    this.table = new Table(this, {
      editable: () => this.editable,
      entered: (position, text) => this.enter(position, [[text]]),
      sorted: (order) => this.change(order),
      selected: () => this.dispatchEvent(new Event('select')),
      spanChanged: (span) => {
        this.span = span;
        this.dispatchEvent(new Event('change'));
      },
    });
  }

  get editable(): boolean {
    return !this.status.readOnly && !this.outdated;
  }

  land({ row, column }: Place): void {
    this.table.show();
    if (row === undefined) return;
    const position = this.find({ row, column });
    if (position.row >= 0 && position.column >= 0) this.table.goTo(position);
    else
      notify(
        'note',
        'The cell that this link leads to is not here. It may have been dropped, or the files replaced.',
      );
  }

  /** Another sheet, filter or order, once the edits made in this one are in. */
  change(changes: Partial<View>): void {
    this.table.finishEditing();
    this.view = { ...this.view, ...changes };
    this.queue
      .idle()
      .then(() => this.load('view'))
      .catch(notifyFailure);
  }

  addField(field: string): void {
    const column = { key: `field:${field}`, label: field };
    const { view, rows, columns } = this.sheet;
    let at = columns.findIndex(({ key }) => key.toLowerCase() === column.key.toLowerCase());
    if (at < 0) {
      this.addedFields.push({ sheet: view.sheet, column });
      this.sheet = this.sheetOf(view, { rows, columns });
      this.table.show();
      at = columns.length;
    }
    this.table.goTo({ row: 0, column: at });
  }

  /** Puts a block of text into the cells from `first`, as one step. Rows are taken by id now, as they are displayed. */
  enter(first: Position, texts: string[][], verb = 'Paste into'): void {
    const { sheet, server } = this;
    const columns = sheet.columns.slice(first.column, first.column + (texts[0]?.length ?? 0));
    if (this.span > 0 && first.column === 0 && columns.length > 1) {
      notify(
        'error',
        'That would reach the columns after the names, which are not shown now. Nothing was changed.',
      );
      return;
    }
    const rows = sheet.rows.ids.slice(first.row, first.row + texts.length);
    const entry: Entry = { sheet: sheet.view.sheet, rows, columns: columns.map(({ key }) => key), texts };
    const count = rows.length * columns.length;
    const corner = `${quoted(String(sheet.cell({ ...first, column: 0 })?.value ?? `row ${first.row + 1}`))}, ${quoted(columns[0]?.label ?? '')}`;
    const description =
      count > 1
        ? `${verb} ${counted(count, 'cell')}, from ${corner}`
        : `${corner}: ${quoted(texts[0]?.[0] ?? '', 1000)}`;
    const settle = sheet.anticipate(entry);
    this.table.paint();
    this.queue.add({
      description,
      send: async () => {
        const { revision } = this;
        const fixes = await server.fixes(entry, revision);
        if (fixes.length > 0)
          await this.post('fixes', { revision, fixes, ...(fixes.length > 1 && { description }) });
        return true;
      },
      settle: (saved) => {
        settle(saved);
        if (this.sheet !== sheet) this.sheet.refresh();
        this.table.paint();
      },
    });
  }

  travel(action: 'undo' | 'redo'): void {
    if (!this.editable) return;
    this.table.finishEditing();
    this.queue.add({
      description: action === 'undo' ? 'Undo' : 'Redo',
      send: async () => {
        const status = await this.server.status();
        const step = status[action];
        if (!step && status.revision === this.revision) return true;
        await this.post(action, { revision: this.revision });
        // Reading the files again gives rows new ids.
        this.outdated = step?.rereads ?? false;
        await this.load('data').catch(notifyFailure);
        return !step?.rereads;
      },
    });
  }

  /** A tool has changed the data. */
  async reload(revision: number): Promise<void> {
    this.revision = revision;
    this.outdated = true;
    await this.load('data');
    this.dispatchEvent(new Event('revise'));
  }

  /** Someone else has changed the data. */
  private async catchUp(unsaved: string[]): Promise<void> {
    this.outdated = true;
    const typed = this.table.abandonEditing();
    if (typed !== undefined) unsaved.push(`What you were typing: ${quoted(typed, 1000)}`);
    const news = 'This submission was changed elsewhere, so the grid has been brought up to date.';
    if (unsaved.length === 0) notify('note', news);
    else notify('warning', `${news} Nothing was overwritten. This was not saved:`, { items: unsaved });
    await this.load('data').catch(notifyFailure);
    this.dispatchEvent(new Event('revise'));
  }

  private async post(
    action: 'fixes' | 'undo' | 'redo',
    body: { revision: number; fixes?: object[] },
  ): Promise<void> {
    await postEdit(this.server.submissionId, action, body);
    // A job's answer may be newer still, but only this edit's own revision has been seen here.
    this.revision = body.revision + 1;
  }

  private async refreshStatus(): Promise<void> {
    const status = await this.server.status();
    if (status.revision !== this.revision) {
      this.noticeRevision(status.revision);
      return;
    }
    this.status = status;
    this.table.paint();
    this.dispatchEvent(new Event('change'));
    this.dispatchEvent(new Event('revise'));
  }

  /** While an edit is under way or being typed, the server's 409 will tell instead. */
  private noticeRevision(revision: number): void {
    if (revision > this.revision && !this.queue.busy && !this.outdated && !this.table.editing)
      void this.catchUp([]);
  }

  private async load(cause: 'view' | 'data'): Promise<void> {
    const { view, table, selection } = this;
    const ticket = ++this.loads;
    table.element.ariaBusy = 'true';
    const loaded = await loadView(this.server, view).finally(() => {
      if (ticket === this.loads) table.element.ariaBusy = 'false';
    });
    if (ticket !== this.loads) return;
    // What is being typed belongs to the row that is under it now.
    table.finishEditing();
    const { cursor, active } = selection;
    const place = { row: this.sheet.rows.ids[cursor.row], column: this.sheet.columns[cursor.column]?.key };
    const hadFocus = table.element.contains(document.activeElement);
    // Edits that are waiting must go with the revision that they were made on.
    if (this.outdated || !this.queue.busy) this.revision = Math.max(this.revision, loaded.status.revision);
    ({ status: this.status, fields: this.fields } = loaded);
    this.sheet = this.sheetOf(view, loaded);
    this.outdated = false;
    selection.active = false;
    table.show();
    history.replaceState(null, '', `?${queryOf(view)}`);
    if (cause === 'data' && active) {
      const found = this.find(place);
      const row = found.row < 0 ? Math.min(cursor.row, loaded.rows.ids.length - 1) : found.row;
      if (row >= 0) table.goTo({ row, column: Math.max(0, found.column) }, hadFocus);
    } else {
      if (cause === 'view') table.scrollToTop();
      table.dropCursor();
    }
  }

  private find({ row, column }: Place): Position {
    const { rows, columns } = this.sheet;
    return { row: rows.ids.indexOf(row ?? -1), column: columns.findIndex(({ key }) => key === column) };
  }

  private sheetOf(view: View, { rows, columns }: Pick<Loaded, 'rows' | 'columns'>): Sheet {
    const added = this.addedFields.filter(
      ({ sheet, column }) => sheet === view.sheet && !columns.some(({ key }) => key === column.key),
    );
    return new Sheet(view, rows, [...columns, ...added.map(({ column }) => column)], this.server, {
      loaded: (revision) => {
        this.noticeRevision(revision);
        this.table.paint();
      },
      failed: notifyFailure,
    });
  }
}
