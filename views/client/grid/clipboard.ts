import type { GridValue } from './model.js';

/** A cell in quotes, or a bare one, and then what ends it. */
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
const FORMULA = /^[=+\-@]./s;

/** Reads a block as spreadsheets copy it: tabs between cells, and quotes round a cell that needs them. */
export function parseBlock(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  for (const [, inQuotes, bare = '', end] of text.replace(/\r\n?/g, '\n').replace(/\n$/, '').matchAll(CELL)) {
    const cell = inQuotes?.replaceAll('""', '"') ?? bare;
    row.push(cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell);
    if (end === '\t') continue;
    rows.push(row);
    row = [];
    if (end === '') break;
  }
  return rows;
}

function formatCell(value: GridValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  // An apostrophe keeps a spreadsheet from running text as a formula.
  const text = FORMULA.test(value) && Number.isNaN(Number(value)) ? `'${value}` : value;
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatBlock(rows: GridValue[][]): string {
  return rows.map((row) => `${row.map(formatCell).join('\t')}\n`).join('');
}
