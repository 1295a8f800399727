import { type Changes, Editor, type Staging } from '../staging/index.js';
import { digestOfLines } from './digests.js';
import { applyFixes, describeFixes } from './edit.js';
import type { LoggedFix } from './fix-log.js';
import type { Fix } from './fix-type.js';
import { parseFixes } from './parse-fix.js';
import { READ_AS } from './types/reading.fixes.js';

export interface FixPreview {
  description: string;
  changes: Changes;
  notes: string[];
}

export interface Rehearsal extends FixPreview {
  /** With every selection turned into names, so that later they touch nothing else. */
  fixes: Fix[];
  /** Stands for what the fixes would overwrite. It differs once that has changed. */
  basis: string;
  /** They change how the files are read, so their effect is not among `changes`. */
  rereads: boolean;
}

/** No step has this id. */
const TRIAL_STEP = 0;

/** Really applies the fixes, so that the counts are exact, and then takes them back. It needs a file that it may write. */
export function rehearseFixes(staging: Staging, fixes: readonly unknown[]): Rehearsal {
  const parsed = parseFixes(staging, fixes);
  const editor = new Editor(staging, TRIAL_STEP);
  const { db } = staging.connection;
  let logged: LoggedFix[];
  db.exec('SAVEPOINT preview');
  try {
    logged = applyFixes(editor, parsed);
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK TO preview; RELEASE preview');
  }
  const rereads = parsed.some(({ type }) => type.type === READ_AS);
  if (rereads) {
    editor.remark('The files will be read again, and your earlier fixes replayed on the result.');
  }
  const { changes, notes } = editor;
  // A type of fix that observes nothing is known by what it changed.
  const found = logged.map(({ before }) => (before.length > 0 ? before : changes.examples));
  const basis = digestOfLines([JSON.stringify([changes.count, found])]);
  return {
    description: describeFixes(parsed),
    changes,
    notes,
    fixes: logged.map(({ fix }) => fix),
    basis,
    rereads,
  };
}

export function previewFixes(staging: Staging, fixes: readonly unknown[]): FixPreview {
  const { description, changes, notes } = rehearseFixes(staging, fixes);
  return { description, changes, notes };
}
