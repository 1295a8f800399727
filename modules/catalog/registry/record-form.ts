import type { SourceName } from '../../ncbi/index.js';
import { type Field, pickFields } from './fields.js';

/** What a form posts. `was` holds the values with which it was first shown. */
export type FormBody = Record<string, unknown> & { was?: Record<string, unknown> };

/** The field whose text a button looks up, and where. */
export interface LookUpButton {
  field: string;
  source: SourceName;
}

export interface Crumb {
  label: string;
  href: string;
}

export const CATALOG: Crumb = { label: 'Catalog', href: '/catalog' };

interface FormPage {
  title: string;
  /** The last is also where Cancel leads. */
  crumbs: Crumb[];
  fields: readonly Field[];
  lookUp?: LookUpButton | false;
  record?: object;
  posted?: FormBody;
}

/** Only what the person changed is saved, so a form that stood open undoes nobody else's work. */
export function changesIn({ was, ...typed }: FormBody = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(typed).filter(([name, value]) => value !== was?.[name]));
}

/** The model of the view `catalog/form`. */
export function formModel({ title, crumbs, fields, lookUp, record, posted }: FormPage): object {
  const was = pickFields(fields, posted?.was ?? record ?? {});
  const values = posted ? pickFields(fields, posted) : was;
  const inputs = fields.map((field) => ({
    ...field,
    value: values[field.name],
    was: was[field.name] ?? '',
    source: lookUp && lookUp.field === field.name && lookUp.source,
  }));
  return {
    title,
    crumbs,
    cancel: crumbs.at(-1)?.href,
    inputs: inputs.filter(({ group }) => !group),
    grouped: inputs.filter(({ group }) => group),
    distinct: Boolean(posted?.distinct),
    scripts: ['catalog'],
  };
}

/** The model of the partial `catalog/facts`. */
export function factsOf(
  fields: readonly Field[],
  record: object,
): { label: string; value: string | number }[] {
  const values = pickFields(fields, record);
  return fields.flatMap(({ name, label }) => {
    const value = values[name] ?? null;
    return name === 'name' || value === null ? [] : [{ label, value }];
  });
}
