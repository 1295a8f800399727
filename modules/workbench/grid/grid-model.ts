// What the grid's server and its script say to each other. The script imports this file, so it imports nothing.

export const SHEET_KEYS = ['values', 'se', 'n', 'genotypes', 'traits', 'markers', 'samples'] as const;
export type SheetKey = (typeof SHEET_KEYS)[number];

export const GRID_SEVERITIES = ['error', 'warning', 'note'] as const;
export type GridSeverity = (typeof GRID_SEVERITIES)[number];

/** The most cells that one request reads or changes. */
export const MOST_CELLS = 100_000;

export type GridReference = string | { name: string; occurrence: number };
export type GridValue = number | string | null;

export interface GridStatus {
  revision: number;
  /** Why this person cannot edit now. */
  readOnly?: string;
  sheets: { key: SheetKey; label: string; of: 'trait' | 'marker' | 'sample'; metadata: boolean }[];
  rules: { code: string; title: string; severity: GridSeverity; count: number; acknowledged: boolean }[];
  undo?: { description: string; rereads: boolean };
  redo?: { description: string; rereads: boolean };
}

/** Which rows of a sheet are shown, and in what order. */
export interface View {
  sheet: SheetKey;
  q?: string;
  rule?: string;
  severity?: GridSeverity | 'any';
  /** Only rows whose field `where` contains `has` or, without `has`, is empty. */
  where?: string;
  has?: string;
  /** A column's key. */
  sort?: string;
  descending?: boolean;
}

export interface Column {
  /** `name`, `field:units`, `summary:mean` or `sample:12`. */
  key: string;
  label: string;
  required?: boolean;
  /** How a fix names the column's sample. */
  sample?: GridReference;
}

export interface Columns {
  revision: number;
  columns: Column[];
  /** The fields that rows can be filtered by. */
  fields: string[];
}

export interface Ordering {
  revision: number;
  /** The rows' ids in order. A pair stands for every id from its first to its last. */
  ids: (number | [first: number, last: number])[];
  /** How many rows the sheet has, unfiltered. */
  total: number;
  /** Time ran out before every row had been looked at. */
  cutShort: boolean;
}

export interface IssueMark {
  rule: string;
  message: string;
  /** The sheet that shows its cell, if this one does not. */
  sheet?: SheetKey;
}

export interface ChangeMark {
  /** The last step that changed the cell, and what it was before that step. */
  step: number;
  was: GridValue;
  /** What the files gave, where several steps have changed it. */
  original?: GridValue;
}

export interface Marks {
  issues?: IssueMark[];
  change?: ChangeMark;
}

export interface BlockRow {
  id: number;
  reference: GridReference;
  /** In the order of the columns that were asked for. */
  values: GridValue[];
  /** By column key. */
  marks: Record<string, Marks>;
}

export interface Block {
  revision: number;
  /** A row that no longer exists is left out. */
  rows: BlockRow[];
  /** The marks of the samples that head the columns, by column key. */
  headers: Record<string, Marks>;
  steps: Record<number, { description: string; author: string; at: string }>;
}

/** Text for a rectangle of cells, by row and then by column. */
export interface Entry {
  sheet: SheetKey;
  rows: number[];
  columns: string[];
  texts: string[][];
}

/** Where the page opens. */
export interface Landing {
  view: View;
  row?: number;
  column?: string;
}
