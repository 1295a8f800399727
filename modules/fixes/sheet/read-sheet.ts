import { bracketedUnits, unitsOf } from '../../checks/index.js';
import { parseNumber, type Row, type Table, unguarded } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Feature, type Reference, referenceToFeature, type Staging } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import type { Fix } from '../fix-type.js';
import { type FixPreview, previewFixes } from '../preview.js';
import { openSheet, type SheetUpload } from './open-sheet.js';
import { manglingOf, OCCURRENCE_HEADER } from './sheet-text.js';

/** A row, or one cell of it, that is not used. */
interface LeftOut {
  line: number;
  name: string;
  reason: string;
}

export interface SheetPreview extends FixPreview {
  rows: number;
  /** Ready to post as one step. There are none if the sheet changes nothing. */
  fixes: Fix[];
  leftOut: { count: number; examples: LeftOut[] };
}

const MOST_LEFT_OUT_SHOWN = 200;

interface MatchedRow {
  line: number;
  name: string;
  reference: Reference;
  changes: Map<string, string>;
}

/** Spreadsheets rewrite line ends and numbers, and R writes NA for nothing. None of that is an edit. */
function isUnchanged(staged: string, text: string): boolean {
  const lines = (each: string): string => each.replace(/\r\n?/g, '\n');
  if (lines(staged) === lines(text) || (staged === '' && text === 'NA')) return true;
  const number = parseNumber(staged);
  return number !== undefined && number === parseNumber(text);
}

/**
 * The units in this text, if the trait had them before its values were changed and has others now. A sheet that
 * was downloaded before a transform would put them back on the transformed values.
 */
function outdatedUnits(
  { journal }: Staging,
  trait: Feature,
  field: string,
  text: string,
): string | undefined {
  const units = field === 'units' ? text : field === 'description' ? bracketedUnits(text) : undefined;
  if (!units || units === unitsOf(trait)) return undefined;
  const had = journal.history('feature', trait.id).some(({ record }) => record && unitsOf(record) === units);
  return had && journal.history('cells', trait.id).length > 0 ? units : undefined;
}

class SheetReader {
  rows = 0;
  readonly leftOut: SheetPreview['leftOut'] = { count: 0, examples: [] };
  /** By trait. One that has several rows has none of them used. */
  private readonly matched = new Map<number, MatchedRow>();
  private readonly repeated = new Set<number>();
  private readonly columns: [field: string, column: number][];
  private readonly occurrenceColumn: number;

  constructor(
    private readonly staging: Staging,
    private readonly table: Table,
  ) {
    const { header, fields } = table.layout;
    this.occurrenceColumn = header.indexOf(OCCURRENCE_HEADER);
    this.columns = fields.filter(([, column]) => column !== this.occurrenceColumn);
    const unheaded = this.columns.find(([, column]) => !header[column]);
    if (unheaded)
      throw new Refusal(
        'malformed',
        `Column ${unheaded[1] + 1} of the sheet has no header. Give it one, or delete it.`,
      );
    if (this.columns.length === 0) {
      throw new Refusal(
        'malformed',
        'The sheet has no column beside the traits’ names. Download it again and fill that in.',
      );
    }
  }

  read(row: Row): void {
    if (row.filledLength() === 0) return;
    this.rows++;
    const [line, name] = [row.line, unguarded(row.text(this.table.layout.nameColumn))];
    const trait = this.table.faultOf(row)
      ? 'It has more or fewer cells than the header.'
      : this.traitOf(row, name);
    if (typeof trait === 'string') {
      this.leaveOut({ line, name, reason: trait });
      return;
    }
    const earlier = this.matched.get(trait.id);
    if (earlier) {
      const reason = `Line ${earlier.line} names the same trait, so neither is used. Keep one of them.`;
      this.leaveOut({ line, name, reason });
      this.repeated.add(trait.id);
    } else {
      const reference = referenceToFeature(this.staging, trait);
      this.matched.set(trait.id, { line, name, reference, changes: this.changesOf(row, trait) });
    }
  }

  /** For each field that changes, its new text for each trait. */
  changes(): Map<string, [Reference, string][]> {
    const byField = new Map<string, [Reference, string][]>(
      this.columns.map(([field]) => [unguarded(field), []]),
    );
    for (const [id, { reference, changes }] of this.matched) {
      if (this.repeated.has(id)) continue;
      for (const [field, text] of changes) byField.get(field)?.push([reference, text]);
    }
    return new Map([...byField].filter(([, values]) => values.length > 0));
  }

  /** The trait that a row is about, or why there is none. */
  private traitOf(row: Row, name: string): Feature | string {
    const namesakes = this.staging.features.named('trait', name);
    const [only] = namesakes;
    if (!only) {
      const mangling = manglingOf(name);
      if (mangling)
        return `A spreadsheet seems to have turned this name into ${mangling}. Format the column as text and type the name again.`;
      return /^\d+$/.test(name)
        ? 'No trait has this name. If a spreadsheet took zeros from its start, format the column as text and type it again.'
        : 'No trait has this name. Check its spelling.';
    }
    if (namesakes.length === 1) return only;
    const occurrence = this.occurrenceColumn < 0 ? 0 : Number(row.text(this.occurrenceColumn));
    return (
      namesakes[occurrence - 1] ??
      `${counted(namesakes.length, 'trait')} have this name. Say which, in a column headed ${OCCURRENCE_HEADER}.`
    );
  }

  private changesOf(row: Row, trait: Feature): Map<string, string> {
    const changes = new Map<string, string>();
    const tidied = this.table.fieldsOf(row);
    for (const [heading, column] of this.columns) {
      const field = unguarded(heading);
      const staged = trait.fields.get(field) ?? '';
      const text = unguarded(tidied.get(heading) ?? '');
      if (isUnchanged(staged, unguarded(row.text(column))) || isUnchanged(staged, text)) continue;
      const mangling = staged === '' || manglingOf(staged) ? undefined : manglingOf(text);
      const outdated = outdatedUnits(this.staging, trait, field, text);
      if (outdated) {
        const reason = `The cell for its ${field} has ${quoted(outdated)}, the units from before its values were changed, and is not used. Download the sheet again, or make this change in the grid.`;
        this.leaveOut({ line: row.line, name: trait.name, reason });
      } else if (mangling) {
        const reason = `A spreadsheet seems to have turned its ${field}, ${quoted(staged)}, into ${mangling}, ${quoted(text)}. That cell is not used.`;
        this.leaveOut({ line: row.line, name: trait.name, reason });
      } else {
        changes.set(field, text);
      }
    }
    return changes;
  }

  private leaveOut(row: LeftOut): void {
    if (++this.leftOut.count <= MOST_LEFT_OUT_SHOWN) this.leftOut.examples.push(row);
  }
}

/** What a filled-in metadata sheet would change. Like `previewFixes`, it needs a file that it may write. */
export async function previewSheet(
  staging: Staging,
  upload: SheetUpload,
  scratchDir: string,
): Promise<SheetPreview> {
  const { table, notes } = await openSheet(upload, staging.bundle().kind, scratchDir);
  const reader = new SheetReader(staging, table);
  for (const row of table.rows()) reader.read(row);

  const changes = reader.changes();
  const fixes = [...changes].map(([field, values]) => ({
    type: 'set-field-values',
    of: 'trait',
    field,
    values,
  }));
  const cleared = [...changes.values()].flat().filter(([, text]) => text === '').length;
  if (cleared > 0)
    notes.push(
      `${counted(cleared, 'cell is', 'cells are')} empty in the sheet, and will clear what the submission has there.`,
    );
  const fields = listed([...changes.keys()].map((field) => quoted(field, 40).slice(1, -1)));
  return {
    description: `Take the traits’ ${fields || 'metadata'} from ${quoted(upload.file.name)}`,
    changes: fixes.length > 0 ? previewFixes(staging, fixes).changes : { count: 0, examples: [] },
    notes,
    rows: reader.rows,
    fixes,
    leftOut: reader.leftOut,
  };
}
