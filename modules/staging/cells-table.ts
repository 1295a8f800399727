import { type CellsRow, packCells, unpackCells } from './cells-codec.js';
import { type Cells, emptyCells } from './cells.js';
import type { Connection } from './connection.js';

export class CellsTable {
  constructor(private readonly connection: Connection) {}

  get(featureId: number): Cells {
    const row = this.connection
      .sql<CellsRow>('SELECT value, se, n, unread FROM cells WHERE id = ?')
      .get(featureId);
    return row ? unpackCells(row) : emptyCells();
  }

  put(featureId: number, cells: Cells): void {
    const { value, se, n, unread } = packCells(cells);
    if (value ?? se ?? n ?? unread) {
      this.connection.sql('REPLACE INTO cells VALUES (?, ?, ?, ?, ?)').run(featureId, value, se, n, unread);
    } else {
      this.connection.sql('DELETE FROM cells WHERE id = ?').run(featureId);
    }
  }
}
