import { type Changes, Editor, type Staging } from '../staging/index.js';
import { applyFixes, describeFixes } from './edit.js';
import { parseFixes } from './parse-fix.js';
import { READ_AS } from './types/reading.fixes.js';

export interface FixPreview {
  description: string;
  changes: Changes;
  notes: string[];
}

/** No step has this id. */
const TRIAL_STEP = 0;

/** Really applies the fixes, so that the counts are exact, and then takes them back. It needs a file that it may write. */
export function previewFixes(staging: Staging, fixes: readonly unknown[]): FixPreview {
  const parsed = parseFixes(staging, fixes);
  const editor = new Editor(staging, TRIAL_STEP);
  const { db } = staging.connection;
  db.exec('SAVEPOINT preview');
  try {
    applyFixes(editor, parsed);
  } finally {
    if (db.inTransaction) db.exec('ROLLBACK TO preview; RELEASE preview');
  }
  if (parsed.some(({ type }) => type.type === READ_AS)) {
    editor.remark('The files will be read again, and your earlier fixes replayed on the result.');
  }
  return { description: describeFixes(parsed), changes: editor.changes, notes: editor.notes };
}
