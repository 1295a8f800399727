import type { Block, Column, Entry, GridReference, GridValue, Marks, Position, View } from './model.js';
import type { Rows, Server } from './server.js';

const TILE_ROWS = 40;
const TILE_COLUMNS = 48;
const TILES_KEPT = 120;
const MOST_REQUESTS = 3;
/** Tiles that are only scrolled past are never asked for. */
const SETTLING_MS = 25;

export interface ShownCell extends Marks {
  value: GridValue;
  reference?: GridReference;
  /** It was entered here, and the server has yet to confirm it. */
  saving?: boolean;
}

interface Tile {
  rows: Map<number, Block['rows'][number]>;
  /** How many refreshes had been asked for when this was. */
  age: number;
}

export interface SheetListener {
  loaded(revision: number): void;
  failed(error: unknown): void;
}

/**
 * One view's rows and columns, with the cells that have been fetched, a tile at a time.
 * Its order never changes, so a row stays under the cursor while it is edited.
 */
export class Sheet {
  readonly headers = new Map<string, Marks>();
  readonly steps: Block['steps'] = {};
  private readonly tiles = new Map<string, Tile>();
  private readonly wanted = new Map<string, Position>();
  private readonly loading = new Set<string>();
  /** Text that is shown in place of a cell, until a tile of at least that age arrives. */
  private readonly entered = new Map<string, { text: string; until: number }>();
  private age = 0;
  private timer: number | undefined;

  constructor(
    readonly view: View,
    readonly rows: Rows,
    readonly columns: Column[],
    private readonly server: Server,
    private readonly listener: SheetListener,
  ) {}

  /** Fetches the cell if need be. Until a refresh arrives, it gives what it had. */
  cell(position: Position): ShownCell | undefined {
    const corner = {
      row: position.row - (position.row % TILE_ROWS),
      column: position.column - (position.column % TILE_COLUMNS),
    };
    const name = `${corner.row} ${corner.column}`;
    const [id, key] = [this.rows.ids[position.row], this.columns[position.column]?.key];
    if (id === undefined || key === undefined) return undefined;
    const tile = this.tiles.get(name);
    if (tile?.age !== this.age) this.want(name, corner);
    const row = tile?.rows.get(id);
    const entered = this.entered.get(`${id} ${key}`);
    if (entered && entered.until > (tile?.age ?? -1))
      return { value: entered.text || null, reference: row?.reference, saving: true };
    return (
      row && {
        value: row.values[position.column - corner.column] ?? null,
        reference: row.reference,
        ...row.marks[key],
      }
    );
  }

  /** Whether `cell` would give what the server has now, or what is on its way there. */
  has({ row, column }: Position): boolean {
    return this.tiles.get(`${row - (row % TILE_ROWS)} ${column - (column % TILE_COLUMNS)}`)?.age === this.age;
  }

  refresh(): void {
    this.age++;
  }

  /** Shows an entry at once. Call what it returns when the server has taken or refused it. */
  anticipate({ rows, columns, texts }: Entry): (saved: boolean) => void {
    const own = rows.flatMap((id, down) =>
      columns.map(
        (key, across) =>
          [`${id} ${key}`, { text: texts[down]?.[across] ?? '', until: Infinity }] as [
            string,
            { text: string; until: number },
          ],
      ),
    );
    for (const [name, shown] of own) this.entered.set(name, shown);
    return (saved) => {
      this.refresh();
      for (const [name, shown] of own) {
        if (saved) shown.until = this.age;
        else if (this.entered.get(name) === shown) this.entered.delete(name);
      }
    };
  }

  private want(name: string, corner: Position): void {
    if (this.loading.has(name)) return;
    this.wanted.set(name, corner);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      // Each arrival repaints the grid, which asks again for whatever is still in sight.
      const latest = [...this.wanted].reverse().slice(0, MOST_REQUESTS - this.loading.size);
      this.wanted.clear();
      for (const tile of latest) void this.load(...tile);
    }, SETTLING_MS);
  }

  private async load(name: string, { row, column }: Position): Promise<void> {
    const { age } = this;
    const columns = this.columns.slice(column, column + TILE_COLUMNS).map(({ key }) => key);
    this.loading.add(name);
    let block: Block;
    try {
      block = await this.server.cells({
        sheet: this.view.sheet,
        rows: this.rows.ids.slice(row, row + TILE_ROWS),
        columns,
      });
    } catch (error) {
      this.listener.failed(error);
      return;
    } finally {
      this.loading.delete(name);
    }
    this.tiles.delete(name);
    this.tiles.set(name, { age, rows: new Map(block.rows.map((each) => [each.id, each])) });
    for (const old of [...this.tiles.keys()].slice(0, -TILES_KEPT)) this.tiles.delete(old);
    for (const key of columns) this.headers.set(key, block.headers[key] ?? {});
    Object.assign(this.steps, block.steps);
    this.listener.loaded(block.revision);
  }
}
