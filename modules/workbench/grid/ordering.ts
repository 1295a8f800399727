import { firedRules } from '../../checks/index.js';
import { parseNumber } from '../../formats/index.js';
import { Pace } from '../../pace/index.js';
import type { Cell } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import type { Ordering, View } from './grid-model.js';
import { revisionOf, type Sheet, type Subject } from './sheet.js';

const ALLOWED_MS = 15_000;

interface Sortable {
  id: number;
  key: Cell;
}

function* flaggedBy(sheet: Sheet, rule: string): Generator<number> {
  if (sheet.of === 'sample') {
    yield* sheet.staging.connection
      .sql<number>(
        "SELECT body ->> 'sampleId' AS id FROM finding WHERE rule = ? AND feature IS NULL AND id IS NOT NULL",
      )
      .pluck()
      .all(rule);
    return;
  }
  for (const table of ['flagged', 'finding']) {
    yield* sheet.pagedIds(
      `SELECT DISTINCT found.feature FROM ${table} AS found CROSS JOIN feature ON feature.id = found.feature
       WHERE rule = ? AND +axis = ? AND found.feature > ? ORDER BY found.feature`,
      rule,
      sheet.of,
    );
  }
}

function* flaggedIds(sheet: Sheet, { rule, severity = 'any' }: View): Generator<number> {
  for (const fired of firedRules(sheet.staging)) {
    const chosen =
      (rule ?? fired.rule.code) === fired.rule.code && ['any', fired.severity].includes(severity);
    if (chosen) yield* flaggedBy(sheet, fired.rule.code);
  }
}

function matcher({ q = '', where, has = '' }: View): (subject: Subject) => boolean {
  const [sought, part] = [nameKey(q), nameKey(has)];
  return ({ name, fields }) => {
    if (where) {
      const text = nameKey(fields.get(where) ?? '');
      if (part === '' ? text !== '' : !text.includes(part)) return false;
    }
    return sought === '' || [name, ...fields.values()].some((text) => nameKey(text).includes(sought));
  };
}

/** Numbers, then text, then empty cells, whichever the direction. BXD2 comes before BXD10. */
function comparer(descending: boolean): (a: Sortable, b: Sortable) => number {
  const collator = new Intl.Collator('en', { numeric: true });
  const sign = descending ? -1 : 1;
  const rank = (key: Cell): number => (key === null ? 2 : Number(typeof key === 'string'));
  return ({ key: a }, { key: b }) => {
    if (typeof a === 'number' && typeof b === 'number') return sign * (a - b);
    if (typeof a === 'string' && typeof b === 'string') return sign * collator.compare(a, b);
    return rank(a) - rank(b);
  };
}

function runsOf(ids: Iterable<number>): Ordering['ids'] {
  const runs: Ordering['ids'] = [];
  for (const id of ids) {
    const last = runs.at(-1);
    if (Array.isArray(last) && last[1] === id - 1) last[1] = id;
    else if (last === id - 1) runs[runs.length - 1] = [id - 1, id];
    else runs.push(id);
  }
  return runs;
}

/** Every row of a view, in order. The script keeps it and asks for pages by id, so no page has to search or skip. */
export async function orderingOf(sheet: Sheet, view: View, pace = new Pace(ALLOWED_MS)): Promise<Ordering> {
  const { count, first, last } = sheet.extent();
  const common = { revision: revisionOf(sheet.staging), total: count };
  const byIssue = Boolean(view.rule ?? view.severity);
  const readsRows = [view.q, view.where, view.sort].some(Boolean);
  if (!byIssue && !readsRows && count === last - first + 1) {
    return { ...common, ids: [[first, last]], cutShort: false };
  }

  const found: number[] = [];
  let whole = await pace.each(byIssue ? flaggedIds(sheet, view) : sheet.ids(), (id) => found.push(id));
  const ids = Int32Array.from(found)
    .sort()
    .filter((id, at, all) => id !== all[at - 1]);
  if (!readsRows) return { ...common, ids: runsOf(ids), cutShort: !whole };

  const matches = matcher(view);
  const address = view.sort ? sheet.address(view.sort) : undefined;
  const rows: Sortable[] = [];
  whole &&= await pace.each(ids, (id) => {
    const subject = sheet.subject(id);
    if (!subject || !matches(subject)) return;
    const cell = address ? sheet.reader(subject)(address) : null;
    const isField = address?.type === 'field' && typeof cell === 'string';
    rows.push({ id, key: isField ? (parseNumber(cell) ?? cell) : cell });
  });
  const sorted = address ? await pace.sort(rows, comparer(view.descending ?? false)) : rows;
  return { ...common, ids: runsOf(sorted.map(({ id }) => id)), cutShort: !whole };
}
