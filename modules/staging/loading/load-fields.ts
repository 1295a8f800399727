import { parseNumber, type Row } from '../../formats/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { FileLoad, Steps } from './file-load.js';
import type { Roster } from './rosters.js';

function agree(field: string, a: string, b: string): boolean {
  if (field === 'chr') return nameKey(a) === nameKey(b);
  return a === b || ((field === 'cm' || field === 'mb') && (parseNumber(a) ?? NaN) === parseNumber(b));
}

function decodeSex(code: string, { study }: FileLoad): string {
  const meaning = study.sex?.codes.find(([symbol]) => symbol === code)?.[1];
  if (meaning === undefined) return code;
  if (/^f(?:emale)?$/i.test(meaning)) return 'female';
  return /^m(?:ale)?$/i.test(meaning) ? 'male' : meaning;
}

/** Adds a row's metadata to its feature or sample. Gives false if it contradicts what was read before. */
export function addFields(load: FileLoad, roster: Roster, id: number, row: Row): boolean {
  const { table } = load;
  if (table.layout.fields.length === 0) return true;
  const fields = roster.fieldsOf(id);
  let agreed = true;
  for (const [field, text] of table.fieldsOf(row)) {
    const value = field === 'sex' && roster.idKey === 'sampleId' ? decodeSex(text, load) : text;
    const earlier = fields.get(field);
    if (earlier === undefined) {
      fields.set(field, value);
    } else if (!agree(field, earlier, value)) {
      agreed = false;
      load.report({
        rule: 'metadata.conflict',
        line: row.line,
        column: (table.layout.fields.find(([name]) => name === field)?.[1] ?? 0) + 1,
        value,
        [roster.idKey]: id,
        message: `${quoted(roster.nameOf(id))} has ${quoted(value)} as its ${field} here, but ${quoted(earlier)} in an earlier row or file, which was kept. Make them agree.`,
      });
    }
  }
  roster.setFields(id, fields);
  return agreed;
}

/** Loads a table of metadata: trait descriptions, a map or sample attributes. */
export function* loadFields(load: FileLoad): Steps {
  const { table, kind } = load;
  const roster = table.layout.expected.rows === 'samples' ? load.samples : load.features;
  // Where the samples are themselves the data, a repeated one is for the checks to report and a fix to settle.
  const isData = kind === 'samples' && roster === load.samples;
  for (const row of table.rows()) {
    const name = table.nameOf(row);
    const { id, repeated } = isData
      ? { id: roster.enter(name, row.line), repeated: false }
      : roster.enterAgain(name, row.line);
    const fault = table.faultOf(row);
    if (fault) load.report({ ...fault, [roster.idKey]: id });
    if (addFields(load, roster, id, row) && repeated) {
      load.report({
        rule: 'file.assumed',
        line: row.line,
        [roster.idKey]: id,
        message: `${quoted(name)} has a second row here. The two do not disagree, and were read as one.`,
      });
    }
    yield table.fractionRead;
  }
}
