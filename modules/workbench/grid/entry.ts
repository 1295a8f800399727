import { CheckContext } from '../../checks/index.js';
import type { Fix } from '../../fixes/index.js';
import { parseNumber } from '../../formats/index.js';
import { Pace } from '../../pace/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Cell, Reference } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import { referenceTo, requireFewCells } from './block.js';
import type { Entry } from './grid-model.js';
import type { Address, Sheet } from './sheet.js';

interface Target {
  sheet: Sheet;
  context: CheckContext;
  row: Reference;
  address: Address;
  now: Cell;
}

/** A fix, or what is wrong with the text, or nothing if the cell holds it already. */
type Reading = Fix | string | undefined;

function readMatrixCell({ sheet, context, row, now }: Target, sampleId: number, text: string): Reading {
  if (!context.sample(sampleId)) return 'is for a sample that is no longer there';
  const sample = context.sampleReference(sampleId);
  const symbols = sheet.codes.map(({ symbol }) => symbol);
  const missing = text === '' || (text === 'NA' && !symbols.includes(text));
  if (missing && now === null) return undefined;
  if (!missing && text === now) return undefined;
  if (sheet.of === 'marker') {
    if (missing || symbols.includes(text))
      return { type: 'set-call', marker: row, sample, code: missing ? null : text };
    return `is not one of the genotype codes ${listed(symbols, 12)}`;
  }
  const value = missing ? null : parseNumber(text);
  if (value === undefined) return 'is not a plain number, such as 1234.5, with no comma and no units';
  return value === now ? undefined : { type: 'set-value', trait: row, sample, layer: sheet.layer, value };
}

function readCell(target: Target, text: string): Reading {
  const { sheet, row, address, now } = target;
  if (address.type === 'sample') return readMatrixCell(target, address.id, text);
  if (text === String(now ?? '')) return undefined;
  switch (address.type) {
    case 'summary':
      return 'cannot be entered, because that column is worked out from the data';
    case 'name':
      return text === '' ? 'cannot be a name' : { type: `rename-${sheet.of}`, from: row, to: text };
    case 'field':
      return { type: `set-${sheet.of}-field`, [sheet.of]: row, field: address.field, value: text };
  }
}

function describeColumn(address: Address, context: CheckContext): string {
  if (address.type === 'sample') return quoted(context.sampleName(address.id));
  if (address.type === 'name') return 'name';
  return address.type === 'field' ? quoted(address.field) : address.statistic;
}

/** The fixes that put typed or pasted text into cells. If any text cannot be read, there are none. */
export async function fixesForEntry(sheet: Sheet, entry: Omit<Entry, 'sheet'>): Promise<Fix[]> {
  requireFewCells(entry);
  const { rows, columns, texts } = entry;
  const fits = (line: unknown[]): boolean =>
    line.length === columns.length && line.every((text) => typeof text === 'string');
  if (texts.length !== rows.length || !texts.every(fits)) {
    throw new Refusal('malformed', 'texts must have a list for each row, with a text for each column.');
  }
  const context = new CheckContext(sheet.staging);
  const addresses = columns.map((key) => sheet.address(key));
  const fixes: Fix[] = [];
  const renames: [id: number, fix: Fix][] = [];
  const faults: string[] = [];
  await new Pace().each(rows.entries(), ([down, id]) => {
    const subject = sheet.subject(id);
    if (!subject)
      throw new Refusal('malformed', `That ${sheet.of} is no longer there, so nothing was changed.`);
    const [row, read] = [referenceTo(subject, context), sheet.reader(subject)];
    for (const [across, address] of addresses.entries()) {
      const text = texts[down]?.[across]?.trim() ?? '';
      const reading = readCell({ sheet, context, row, address, now: read(address) }, text);
      if (typeof reading === 'string') {
        const place = `${quoted(subject.name)}, ${describeColumn(address, context)}`;
        faults.push(`${place}: ${text === '' ? 'empty text' : quoted(text)} ${reading}.`);
      } else if (reading && address.type === 'name') renames.push([id, reading]);
      else if (reading) fixes.push(reading);
    }
  });
  if (faults.length > 0) {
    const more =
      faults.length > 1 ? ` ${counted(faults.length - 1, 'more cell')} cannot be read either.` : '';
    throw new Refusal('malformed', `${faults[0] ?? ''}${more} Nothing was changed.`);
  }
  // Names change last, and from the end, so that every reference still means what it meant, even among namesakes.
  return [...fixes, ...renames.sort(([a], [b]) => b - a).map(([, fix]) => fix)];
}
