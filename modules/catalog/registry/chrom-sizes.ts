import { TEXT_LIMITS } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { formatCount, nameKey, quoted } from '../../words/index.js';
import { type LineFault, refuseLines } from './line-faults.js';

export interface ChromosomeSize {
  name: string;
  /** In base pairs. */
  length: number;
  line: number;
}

const MOST_CHROMOSOMES = 20_000;
const AFTER_AUTOSOMES = ['x', 'y', 'z', 'w', 'm', 'mt'];

/** Maps and annotation say `1` where UCSC says `chr1`. */
export function bareChromosome(name: string): string {
  return name.replace(/^chr(?:omosome)?_?(?=.)/i, '');
}

function faultIn(name: string, length: string | undefined, earlier?: ChromosomeSize): string | undefined {
  if (length === undefined) return `${quoted(name)} has no length after it.`;
  if (!/^\d{1,15}$/.test(length) || Number(length) === 0)
    return `${quoted(length)} is not a length in whole base pairs.`;
  if (name.length > TEXT_LIMITS.marker.chr || /[\p{Cc}\p{Cs}]/u.test(name))
    return `${quoted(name)} is not a name of at most ${TEXT_LIMITS.marker.chr} visible characters.`;
  return earlier && `${quoted(name)} is already on line ${earlier.line}.`;
}

function rankOf({ name }: ChromosomeSize): number {
  const special = AFTER_AUTOSOMES.indexOf(nameKey(name));
  return /^\d{1,6}$/.test(name) ? Number(name) : 1e6 + (special < 0 ? AFTER_AUTOSOMES.length : special);
}

/** These files are often sorted by length, so numbered chromosomes are put first, then X, Y and M, then the rest. */
export function parseChromSizes(text: string): ChromosomeSize[] {
  const found = new Map<string, ChromosomeSize>();
  const faults: LineFault[] = [];
  const lines = text.split(/\r\n?|\n/, MOST_CHROMOSOMES + 2);
  if (lines.length > MOST_CHROMOSOMES + 1) {
    const message = `The file has more than ${formatCount(MOST_CHROMOSOMES)} lines. Leave out the unplaced scaffolds.`;
    throw new Refusal('over-limit', message, { field: 'sizes' });
  }
  for (const [at, row] of lines.entries()) {
    // A FASTA index begins with the same two columns.
    const [given = '', length] = row.trim().split(/\s+/);
    if (given === '' || given.startsWith('#')) continue;
    const name = bareChromosome(given);
    const message = faultIn(name, length, found.get(nameKey(name)));
    if (message) faults.push({ line: at + 1, message });
    else found.set(nameKey(name), { name, length: Number(length), line: at + 1 });
  }
  if (faults.length === 0 && found.size > 0) return [...found.values()].sort((a, b) => rankOf(a) - rankOf(b));
  const advice = 'Nothing was loaded. Each line needs a chromosome and its length, as in “chr1 195154279”.';
  throw refuseLines('malformed', faults, advice, 'sizes');
}
