import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import type { Client } from '../support/greenroom.js';

/** What one address of the API gave. A later release may add fields, columns and issues, and must give the rest. */
export interface Reading {
  path: string;
  form: 'json' | 'report' | 'tsv' | 'csv' | 'sha256';
  gives: any;
  /** The names and types in the whole reply, so that a field which may be left out is not lost from old data. */
  shape?: string[];
}

/** What they hold depends on which fixes a release suggests, and on how it words an event. */
const FREE_FORM = ['fixes', 'details'];

export function shapeOf(value: unknown, path = ''): string[] {
  if (value === null) return [path];
  const type = Array.isArray(value) ? 'array' : typeof value;
  const inner = Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, each]) =>
    FREE_FORM.includes(key)
      ? [`${path}.${key}`]
      : shapeOf(each, type === 'array' ? `${path}[]` : `${path}.${key}`),
  );
  return [...new Set([path, `${path}: ${type}`, ...inner])];
}

export async function read({ url, token }: Client, { path, form }: Pick<Reading, 'path' | 'form'>) {
  const response = await fetch(`${url}/api/v1${path}`, { headers: { Authorization: `Bearer ${token}` } });
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`${path} answered ${response.status}: ${bytes.toString()}`);
  if (form === 'sha256') return { sha256: createHash('sha256').update(bytes).digest('hex') };
  if (form === 'tsv') return parse(bytes, { columns: true, delimiter: '\t', quote: false });
  if (form === 'csv') return parse(bytes, { columns: true, bom: true });
  const body = JSON.parse(bytes.toString());
  if (form === 'json') return body;
  return { ...body, issues: Object.fromEntries(body.issues.map((issue: any) => [issue.rule, issue])) };
}

/** The fields that are worth keeping, at any depth. Greenroom's own sentences are not, since they may be reworded. */
const FACTS = {
  submission:
    'id title description kind species population assembly dataset platform tissue study scale confidential state revision counts samples traits values markers calls errors reason createdAt',
  report:
    'counts samples traits values markers calls issues severity count examples file line column trait sample value',
  files: 'files id name sha256 bytes addedIn replacedIn',
  history:
    'steps id state author name at fixCount changes count examples trait sample layer before after undo redo',
  threads:
    'threads id anchor trait sample layer value resolved comments author name text revision at suggestion changes examples before after',
  timeline: 'entries id type actor name revision at',
  sharing: 'owner collaborators id email access openToAnalysts',
  links: 'links id label createdAt',
  mapping: 'id state revision stale trait result samples markers top name chr bp p',
  samples: 'total samples id name aliases populations',
  provenance:
    'feature id name promotedAt cells sample layer value status origins read places file line column',
  chromosomes: 'chromosomes name length',
};

/** Reads an address, and keeps those of its facts that must last. */
export async function takeReading(
  client: Client,
  path: string,
  what: keyof typeof FACTS | 'tsv' | 'csv' | 'sha256',
): Promise<Reading> {
  if (what === 'tsv' || what === 'csv' || what === 'sha256') {
    return { path, form: what, gives: await read(client, { path, form: what }) };
  }
  const form = what === 'report' ? what : 'json';
  const whole = await read(client, { path, form });
  const fields = [...FACTS[what].split(' '), ...Object.keys(what === 'report' ? whole.issues : {})];
  return { path, form, gives: JSON.parse(JSON.stringify(whole, fields)), shape: shapeOf(whole) };
}
