import { TEXT_LIMITS } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { MOST_ALIASES, type SampleChange } from '../catalog.dto.js';
import type { SampleRequest } from '../records/samples.js';
import { type Field, readField } from './fields.js';
import { type LineFault, refuseLines } from './line-faults.js';

const NAME: Field = { name: 'name', label: 'Name', most: TEXT_LIMITS.sample.name, required: true };
const SYMBOL: Field = { name: 'symbol', label: 'Symbol', most: TEXT_LIMITS.sample.symbol };
const ALIASES: Field = {
  name: 'aliases',
  label: 'Aliases',
  hint: 'Its other names, with commas between them.',
  most: 2000,
};
export const SAMPLE_FIELDS = [NAME, SYMBOL, ALIASES];

function readAliases(given: unknown): string[] {
  const aliases = String(readField(ALIASES, given) ?? '')
    .split(/[,;|]/)
    .filter((alias) => alias.trim() !== '');
  if (aliases.length > MOST_ALIASES)
    throw new Refusal('malformed', `Give at most ${MOST_ALIASES} aliases.`, { field: 'aliases' });
  return aliases.map((alias) => String(readField({ ...NAME, label: 'An alias' }, alias, 'aliases')));
}

export function readSampleChange({ name, symbol, aliases }: Record<string, unknown>): SampleChange {
  return {
    name: name === undefined ? undefined : String(readField(NAME, name)),
    symbol: symbol === undefined ? undefined : (readField(SYMBOL, symbol)?.toString() ?? null),
    aliases: aliases === undefined ? undefined : readAliases(aliases),
  };
}

/** A line for each sample: its name and then, after tabs as a spreadsheet pastes them, its symbol and aliases. */
export function readSampleLines(text: string): SampleRequest[] {
  const samples: SampleRequest[] = [];
  const faults: LineFault[] = [];
  for (const [at, line] of text.split(/\r\n?|\n/).entries()) {
    if (line.trim() === '') continue;
    const [name, symbol, ...aliases] = line.split('\t');
    try {
      samples.push({
        name: String(readField(NAME, name)),
        symbol: readField(SYMBOL, symbol)?.toString(),
        aliases: readAliases(aliases.join(',')),
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push({ line: at + 1, message: error.message });
    }
  }
  if (faults.length === 0 && samples.length > 0) return samples;
  throw refuseLines('malformed', faults, 'No sample was added. Give one on each line.', 'lines');
}
