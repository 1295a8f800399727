import { Receipt } from '../../catalog/index.js';
import type { MainStore } from '../../database/index.js';
import type { Staging } from '../../staging/index.js';
import { counted, formatCount, listed, nameKey, quoted } from '../../words/index.js';
import { type ChangedValue, changedValues } from './locate.js';
import { PromotedRows } from './promoted-rows.js';
import { INHERITED_MATRIX, MATRICES } from './promoted-tables.js';
import { recount } from './recount.js';

const MOST_EXAMPLES = 20;

export interface Verdict {
  submission: number;
  status: 'intact' | 'altered' | 'retracted';
  /** How many were checked against the receipt. */
  rows: number;
  problems: string[];
  differences: { count: number; examples: ChangedValue[] };
}

function lostSamples({ members }: PromotedRows, names: readonly string[]): string[] {
  const present = new Set(members.map(({ name }) => nameKey(name)));
  const lost = names.filter((name) => !present.has(nameKey(name))).map((name) => quoted(name));
  return lost.length > 0 ? [`The population no longer has ${listed(lost)}.`] : [];
}

async function examine(
  promoted: PromotedRows,
  staging?: Staging,
): Promise<Omit<Verdict, 'submission' | 'status'>> {
  const { receipt } = promoted;
  const samples = staging?.promotedSamples().map(({ name }) => name);
  const { hash, counts } = await recount(promoted);
  const problems = lostSamples(promoted, samples ?? []);
  let rows = 0;
  for (const [table, found] of counts) {
    const written = receipt.counts[table] ?? 0;
    if (found !== written)
      problems.push(`${table} has ${counted(found, 'row')}, and the receipt says ${formatCount(written)}.`);
    rows += found;
  }

  const differs = hash !== receipt.contentHash;
  const differences: Verdict['differences'] = { count: 0, examples: [] };
  if (staging) {
    for (const matrix of [...(differs ? MATRICES : []), INHERITED_MATRIX]) {
      for await (const change of changedValues(promoted, staging, matrix))
        if (++differences.count <= MOST_EXAMPLES) differences.examples.push(change);
    }
  }

  if (differs) {
    const explained = problems.length + differences.count > 0;
    problems.unshift('The data no longer has its receipt’s hash.');
    if (!staging) problems.push('The staged data cannot be read, so the place cannot be named.');
    else if (!explained)
      problems.push(
        'Every value is as staged, so a name, description, position, attribute or other detail has changed.',
      );
  } else if (differences.count > 0) {
    problems.push('A trait that it took over from a retracted promotion is no longer as staged.');
  }
  return { rows, problems, differences };
}

/** It reads one snapshot, so a promotion or a retraction that ends meanwhile is no alteration. */
export function verifyReceipt(store: MainStore, submission: number, staging?: Staging): Promise<Verdict> {
  const isolation = store.dialect === 'mariadb' ? 'REPEATABLE READ' : 'SERIALIZABLE';
  return store.reader.transaction(isolation, async (database): Promise<Verdict> => {
    const receipt = await database.findOneBy(Receipt, { submissionId: submission });
    const unchecked = { rows: 0, problems: [], differences: { count: 0, examples: [] } };
    if (!receipt) {
      const problems = ['It was promoted, but the main database has no receipt for it.'];
      return { submission, status: 'altered', ...unchecked, problems };
    }
    if (receipt.retractedAt !== null) return { submission, status: 'retracted', ...unchecked };
    const promotedFrom = staging?.meta.get('revision') === receipt.revision ? staging : undefined;
    const found = await examine(await PromotedRows.open(database, receipt), promotedFrom);
    return { submission, status: found.problems.length > 0 ? 'altered' : 'intact', ...found };
  });
}
