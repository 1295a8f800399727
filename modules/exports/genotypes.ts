import { CALLS, DEFAULT_GENOTYPE_CODES, guarded, MULTI_ALLELE_CALL_BASE } from '../formats/index.js';
import { counted, listed, quoted } from '../words/index.js';
import { cannotExport } from './format.js';
import type { Note } from './notes.js';
import type { ExportColumn, ExportSource } from './source.js';
import { type Survey, unspaced } from './survey.js';

export const PLAIN_CALLS: readonly number[] = [CALLS.maternal, CALLS.heterozygous, CALLS.paternal];

/** No reader or spreadsheet takes such a symbol for a separator, a formula or a missing value. */
const SAFE_SYMBOL = /^(?!NA$)[\p{L}\p{N}][\p{L}\p{N}/|_]*$/u;

function standardSymbol(call: number): string {
  return (
    DEFAULT_GENOTYPE_CODES.find((code) => code.call === call)?.symbol ?? String(call - MULTI_ALLELE_CALL_BASE)
  );
}

/** The data's own symbols. If one of them will not do, all are replaced, so that no symbol changes its meaning alone. */
export function symbolsFor(
  { codes }: ExportSource,
  calls: readonly number[],
  suits: (symbol: string, call: number) => boolean = () => true,
): { symbols: Map<number, string>; note: Note } {
  const own = calls.map(
    (call) => [call, codes.find((code) => code.call === call)?.symbol ?? standardSymbol(call)] as const,
  );
  const distinct = new Set(own.map(([, symbol]) => symbol)).size === own.length;
  if (distinct && own.every(([call, symbol]) => SAFE_SYMBOL.test(symbol) && suits(symbol, call))) {
    return { symbols: new Map(own), note: false };
  }
  const changes = own.map(([call, symbol]) => `${quoted(symbol, 20)} as ${standardSymbol(call)}`);
  return {
    symbols: new Map(calls.map((call) => [call, standardSymbol(call)])),
    note: `The format cannot use the data’s genotype codes, and writes ${listed(changes, 5)}.`,
  };
}

export function hasManyAlleles({ calls }: Survey): boolean {
  return [...calls.keys()].some((call) => call > MULTI_ALLELE_CALL_BASE);
}

export function requireTwoAlleles(markers: Survey, format: string): void {
  if (!hasManyAlleles(markers)) return;
  throw cannotExport(
    `${format} holds two alleles at a marker, but these genotypes have more. Export them as rqtl2.`,
  );
}

export function partialCallCount({ calls }: Survey): number {
  return (calls.get(CALLS['not-maternal']) ?? 0) + (calls.get(CALLS['not-paternal']) ?? 0);
}

export function partialCallsNote(markers: Survey): Note {
  const count = partialCallCount(markers);
  return (
    count > 0 && `Calls that only rule out one parent are written as unknown (${counted(count, 'call')}).`
  );
}

/** A name as `.geno` and BIMBAM files can hold it. */
export function bareName(name: string): string {
  return guarded(unspaced(name));
}

/** Refuses samples that `bareName` would make into one. */
export function bareNamesNote(samples: readonly ExportColumn[], markers: Survey | undefined): Note {
  const names = new Map<string, string>();
  for (const { name } of samples) {
    const other = names.get(unspaced(name)) ?? name;
    if (other !== name) {
      throw cannotExport(
        `This format allows no space, comma or quotation mark in a name, so ${quoted(other)} and ${quoted(name)} would be one sample. Export the data as rqtl2.`,
      );
    }
    names.set(unspaced(name), name);
  }
  const changed = markers?.oddNames.spaced === true || [...names].some(([bare, name]) => bare !== name);
  return changed && 'Spaces, commas and quotation marks in names are written as underscores.';
}
