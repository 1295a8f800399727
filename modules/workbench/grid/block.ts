import { CheckContext } from '../../checks/index.js';
import { FixLog } from '../../fixes/index.js';
import { Pace } from '../../pace/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Reference, referenceToFeature } from '../../staging/index.js';
import { formatCount } from '../../words/index.js';
import { type Block, type BlockRow, MOST_CELLS } from './grid-model.js';
import { MarkFinder } from './marks.js';
import { revisionOf, type Sheet, type Subject } from './sheet.js';

export interface Rectangle {
  rows: number[];
  columns: string[];
}

export function requireFewCells({ rows, columns }: Rectangle): void {
  if (rows.length * columns.length <= MOST_CELLS) return;
  throw new Refusal(
    'over-limit',
    `The grid takes at most ${formatCount(MOST_CELLS)} cells at once. Select fewer.`,
  );
}

export function referenceTo(subject: Subject, context: CheckContext): Reference {
  return 'axis' in subject
    ? referenceToFeature(context.staging, subject)
    : context.sampleReference(subject.id);
}

/** Some cells, with their marks unless `plain`. Every row is found by its key, wherever it lies. */
export async function readBlock(sheet: Sheet, wanted: Rectangle & { plain?: boolean }): Promise<Block> {
  requireFewCells(wanted);
  const { staging } = sheet;
  const context = new CheckContext(staging);
  const columns = wanted.columns.map((key) => [key, sheet.address(key)] as const);
  const finder = wanted.plain ? undefined : new MarkFinder(sheet, context, new Map(columns));
  const rows: BlockRow[] = [];
  await new Pace().each(wanted.rows, (id) => {
    const subject = sheet.subject(id);
    if (!subject) return;
    const read = sheet.reader(subject);
    rows.push({
      id,
      reference: referenceTo(subject, context),
      values: columns.map(([, address]) => read(address)),
      marks: finder?.row(subject, read) ?? {},
    });
  });
  const headers = finder?.headers() ?? {};
  const steps: Block['steps'] = {};
  for (const id of finder?.steps ?? []) {
    const step = new FixLog(staging).step(id);
    if (step) steps[id] = { description: step.description, author: step.author.name, at: step.at };
  }
  return { revision: revisionOf(staging), rows, headers, steps };
}
