import type { Staging } from '../staging/index.js';
import type { LoggedFix } from './fix-log.js';
import { marksIn } from './types/reading.fixes.js';

const WORDS = { '.': 'point', ',': 'comma' } as const;

/**
 * A chosen decimal mark makes the other one group thousands. If the file is then replaced by one that was saved
 * with the other mark, 7.123 would be read as 7123, so the question is asked again.
 */
export function questionStaleMarks(staging: Staging, readAs: readonly LoggedFix[]): void {
  for (const file of staging.sources.files()) {
    const chosen = file.chosen.decimalMark;
    if (!chosen) continue;
    const other = chosen === '.' ? ',' : '.';
    const [had] = readAs.findLast(({ fix }) => fix.file === file.name && fix.decimalMark)?.before ?? [];
    if (!Array.isArray(had) || had.includes(other) || !marksIn(file).includes(other)) continue;
    staging.sources.addProblem({
      rule: 'file.decimal-mark',
      file: file.name,
      role: file.role,
      message: `A decimal ${WORDS[chosen]} was chosen for an earlier version of this file, whose first numbers had no ${WORDS[other]}. These have one. Say which is the decimal mark now.`,
      choices: ([other, chosen] as const).map((decimalMark) => ({
        label: `The decimal mark is a ${WORDS[decimalMark]}`,
        changes: [{ file: file.name, decimalMark }],
      })),
    });
  }
}
