import type { Position } from './model.js';

/** A block of cells, from the anchor to the cursor. */
export class Selection {
  anchor: Position = { row: 0, column: 0 };
  cursor: Position = this.anchor;
  /** Nothing is selected until the person has been in the grid. */
  active = false;

  get first(): Position {
    return {
      row: Math.min(this.anchor.row, this.cursor.row),
      column: Math.min(this.anchor.column, this.cursor.column),
    };
  }

  get height(): number {
    return Math.abs(this.anchor.row - this.cursor.row) + 1;
  }

  get width(): number {
    return Math.abs(this.anchor.column - this.cursor.column) + 1;
  }

  moveTo(position: Position, extend = false): void {
    this.cursor = position;
    if (!extend || !this.active) this.anchor = position;
    this.active = true;
  }

  /** One cell alone has the focus ring instead. */
  highlights({ row, column }: Position): boolean {
    const { first, height, width } = this;
    const [down, across] = [row - first.row, column - first.column];
    return this.active && height * width > 1 && down >= 0 && down < height && across >= 0 && across < width;
  }
}
