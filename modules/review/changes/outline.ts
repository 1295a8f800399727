import type { Counts, Feature, Sample } from '../../staging/index.js';
import type { Submission } from '../../submissions/index.js';

/** What is kept of a round besides the digests of its data. */
export interface Outline {
  details: Record<string, string>;
  counts: Counts & { warnings: number };
  appliedSteps: number[];
}

export interface Altered<Value> {
  field: string;
  before: Value | null;
  after: Value | null;
}

function flattened(value: unknown, path: string[] = []): [string, string][] {
  if (value === undefined || value === null || value === '') return [];
  if (typeof value !== 'object')
    return [[path.join(' '), typeof value === 'string' ? value : JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, inner]) => flattened(inner, [...path, key]));
}

export function outlineOf(submission: Submission, appliedSteps: number[]): Outline {
  const { title, description, counts, warnings } = submission;
  const { confidential, proposals, ...target } = submission.target;
  const visibility = confidential ? 'confidential' : 'public';
  return {
    details: Object.fromEntries(
      flattened({ title, description, ...target, visibility, proposed: proposals }),
    ),
    counts: { ...counts, warnings },
    appliedSteps,
  };
}

/** What the submitter says of an unknown sample counts as one of its fields. */
export function fieldsOf(record: Feature | Sample): Record<string, string> {
  const fields = Object.fromEntries(record.fields);
  return 'proposal' in record && record.proposal ? { ...fields, 'proposed as': record.proposal } : fields;
}

export function alterations<Value>(
  before: Record<string, Value>,
  after: Record<string, Value>,
): Altered<Value>[] {
  // As maps, since a user's column may be called `constructor`.
  const [was, is] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((field) => ({ field, before: was.get(field) ?? null, after: is.get(field) ?? null }))
    .filter((altered) => altered.before !== altered.after);
}
