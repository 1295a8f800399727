import { CALLS, type GenotypeCodes } from '../calls.js';
import { TEXT_GUARD_KEY } from '../text-guard.js';
import { headerKey } from './field-names.js';
import type { TableStart } from './table-start.js';

/** GeneNetwork's download of one trait: a row for each sample, with its value, SE and count. */
export interface TraitDownload {
  headerLine: number;
  name: string;
  description?: string;
  nameColumn: number;
  /** What each column of values holds, in order. */
  layers: ('value' | 'se' | 'n')[];
}

export function findTraitDownload(
  { records, comments }: TableStart,
  fileName: string,
): TraitDownload | undefined {
  const at = records.findIndex(({ cells }) =>
    /^(?:index )?(?:strainname|strain|sample|name) value(?: |$)/.test(
      cells.slice(0, 3).map(headerKey).join(' '),
    ),
  );
  const header = records[at];
  if (!header) return undefined;
  const keys = header.cells.slice(0, header.filledLength).map(headerKey);
  const nameColumn = keys[0] === 'index' ? 1 : 0;
  const layers: TraitDownload['layers'] = ['value'];
  for (const key of keys.slice(nameColumn + 2)) {
    const layer = key === 'count' ? 'n' : key;
    if ((layer !== 'se' && layer !== 'n') || layers.includes(layer)) break;
    layers.push(layer);
  }

  const preamble = [
    ...comments.map(({ text }) => text),
    ...records.slice(0, at).map(({ cells }) => cells.join(', ')),
  ];
  const fact = (label: string): string | undefined => {
    const pattern = new RegExp(`^\\W*(?:${label})\\s*[:,\\t][\\s,]*(.*[^\\s,])`, 'i');
    return preamble.map((text) => pattern.exec(text.slice(0, 10_000))?.[1]).find(Boolean);
  };
  const id = fact('(?:phenotype|record|trait) (?:id|name)');
  const nothingElse = keys.length === nameColumn + layers.length + 1;
  // Without one of these signs, `Value` is just a trait's name.
  if (id === undefined && !(nothingElse && (layers.length > 1 || keys[nameColumn] === 'strainname')))
    return undefined;
  return {
    headerLine: header.line,
    name: id ?? fileName.replace(/^.*[/#]/, '').replace(/(?:\.(?:csv|tsv|txt|gz))+$/i, ''),
    description: fact('phenotype|description'),
    nameColumn,
    layers,
  };
}

/** What the `@key: value` lines of a `.geno` file say. */
export interface GenoFacts {
  crossType?: string;
  codes: GenotypeCodes;
  unknown: string;
  guarded: boolean;
}

export function readGenoFacts({ comments }: TableStart): GenoFacts {
  const facts = new Map<string, string>();
  for (const { text } of comments) {
    const [, key, value] = /^@\s*(\w+)\s*:\s*(\S+)/.exec(text) ?? [];
    if (key && value) facts.set(key.toLowerCase(), value);
  }
  const used = new Set(['mat', 'pat', 'het', 'unk'].map((key) => facts.get(key)));
  const usual = (symbol: string): string | undefined => (used.has(symbol) ? undefined : symbol);
  // Which parent is which is never guessed: without its line, a parent's symbol is an undeclared code.
  const codes = [
    { symbol: facts.get('mat'), call: CALLS.maternal },
    { symbol: facts.get('het') ?? usual('H'), call: CALLS.heterozygous },
    { symbol: facts.get('pat'), call: CALLS.paternal },
  ];
  return {
    crossType: facts.get('type'),
    codes: codes.flatMap(({ symbol, call }) => (symbol === undefined ? [] : [{ symbol, call }])),
    unknown: facts.get('unk') ?? usual('U') ?? '',
    guarded: facts.get(TEXT_GUARD_KEY) === 'yes',
  };
}

/** The columns before the samples: Chr, Locus, cM and perhaps Mb, in any order. */
export function findGenoColumns(
  header: readonly string[],
  holdsCalls: (column: number) => boolean = () => false,
): { nameColumn: number; firstValueColumn: number } | undefined {
  // `Mb_mm10` is a position, but `MB_1` may be a sample.
  const samples = header.findIndex(
    (cell, column) =>
      !/^(?:chr|locus|cm|mb)(?:$|_)/i.test(cell) || (/^(?:cm|mb)_/i.test(cell) && holdsCalls(column)),
  );
  const firstValueColumn = samples < 0 ? header.length : samples;
  const nameColumn = header.slice(0, firstValueColumn).findIndex((cell) => headerKey(cell) === 'locus');
  return nameColumn < 0 ? undefined : { nameColumn, firstValueColumn };
}
