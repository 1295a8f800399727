import { type CheckContext, type Example, examplesInFeature } from '../../checks/index.js';
import type { Cell, Feature } from '../../staging/index.js';
import { fieldsBeside } from './columns.js';
import type { ChangeMark, IssueMark, Marks, SheetKey } from './grid-model.js';
import { type Address, matrixSheet, type Sheet, type Subject } from './sheet.js';

type KeyedIssue = [column: string, issue: IssueMark];

/** The cell that an issue is about. */
export function homeOf(
  of: Sheet['of'],
  { sampleId, layer, field }: Pick<Example, 'sampleId' | 'layer' | 'field'>,
): { sheet: SheetKey; column: string } {
  if (of !== 'sample' && sampleId !== undefined)
    return { sheet: matrixSheet(of, layer), column: `sample:${sampleId}` };
  return { sheet: `${of}s`, column: field && field !== 'name' ? `field:${field}` : 'name' };
}

/** An issue whose cell is on another sheet is shown on the row's name, once for each rule. */
function* featureIssues(sheet: Sheet, context: CheckContext, feature: Feature): Generator<KeyedIssue> {
  const onEverySheet = ['name', ...fieldsBeside(sheet).map((field) => `field:${field}`)];
  const folded = new Set<string>();
  for (const example of examplesInFeature(context, feature)) {
    const { rule, message } = example;
    const home = homeOf(feature.axis, example);
    if (home.sheet === sheet.key || onEverySheet.includes(home.column))
      yield [home.column, { rule, message }];
    else if (!folded.has(rule)) {
      folded.add(rule);
      yield ['name', { rule, message, sheet: home.sheet }];
    }
  }
}

function sampleIssues({ staging }: CheckContext, id: number): KeyedIssue[] {
  return staging.connection
    .sql<{ rule: string; message: string; field: string | null }>(
      `SELECT rule, body ->> 'message' AS message, body ->> 'field' AS field FROM finding
       WHERE feature IS NULL AND body ->> 'sampleId' = ?`,
    )
    .all(id)
    .map(({ rule, message, field }) => [
      homeOf('sample', { field: field ?? undefined }).column,
      { rule, message },
    ]);
}

/** `history` has a record as it was before each step, so the last image that differs is the last change. */
function lastChange<Image extends { step: number }>(
  history: readonly Image[],
  now: Cell,
  read: (image: Image) => Cell,
): ChangeMark | undefined {
  const [first] = history;
  const last = history.findLast((image) => read(image) !== now);
  if (!first || !last) return undefined;
  const [was, original] = [read(last), read(first)];
  return { step: last.step, was, ...(original !== was && { original }) };
}

/** Finds what is wrong with cells, and what has changed in them. */
export class MarkFinder {
  /** The steps that the marks so far refer to. */
  readonly steps = new Set<number>();

  constructor(
    private readonly sheet: Sheet,
    private readonly context: CheckContext,
    private readonly columns: ReadonlyMap<string, Address>,
  ) {}

  row(subject: Subject, read: (address: Address) => Cell): Record<string, Marks> {
    const { sheet, context, columns } = this;
    const marks: Record<string, Marks> = {};
    const issues =
      'axis' in subject ? featureIssues(sheet, context, subject) : sampleIssues(context, subject.id);
    for (const [key, issue] of issues) if (columns.has(key)) ((marks[key] ??= {}).issues ??= []).push(issue);

    const { journal } = sheet.staging;
    const { layer } = sheet;
    const records = journal.history('axis' in subject ? 'feature' : 'sample', subject.id);
    const vectors = layer ? journal.history('cells', subject.id) : [];
    for (const [key, address] of columns) {
      if (address.type === 'summary') continue;
      const change =
        address.type === 'sample'
          ? lastChange(vectors, read(address), ({ record }) =>
              sheet.shown(record[layer ?? 'value'].get(address.id)),
            )
          : lastChange(records, read(address), ({ record }) =>
              record ? sheet.reader(record)(address) : null,
            );
      if (!change) continue;
      (marks[key] ??= {}).change = change;
      this.steps.add(change.step);
    }
    return marks;
  }

  headers(): Record<string, Marks> {
    const marks: Record<string, Marks> = {};
    for (const [key, address] of this.columns) {
      if (address.type !== 'sample') continue;
      const issues = sampleIssues(this.context, address.id).map(([, issue]) => issue);
      const change = lastChange(
        this.sheet.staging.journal.history('sample', address.id),
        this.context.sampleName(address.id),
        ({ record }) => record?.name ?? null,
      );
      if (change) this.steps.add(change.step);
      if (change ?? issues.length > 0) marks[key] = { issues, change };
    }
    return marks;
  }
}
