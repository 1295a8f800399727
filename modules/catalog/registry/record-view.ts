import { explainCrossType } from '../cross-type-words.js';
import { CATALOG, type Crumb, factsOf } from './record-form.js';
import type { CatalogRecord, RecordAddress } from './record-store.js';
import { type RecordType, SPECIES } from './record-types.js';

export function recordPath(type: RecordType, address: RecordAddress): string {
  const species = `/catalog/species/${encodeURIComponent(address.species ?? '')}`;
  return type === SPECIES
    ? species
    : `${species}/${type.plural}/${encodeURIComponent(address[type.type] ?? '')}`;
}

/** From the catalog down to the record, or to its parent if the address does not name one. */
export function crumbsTo(type: RecordType, address: RecordAddress): Crumb[] {
  const ancestry = [...new Set([SPECIES, type])].flatMap((each) => {
    const label = address[each.type];
    return label === undefined ? [] : [{ label, href: recordPath(each, address) }];
  });
  return [CATALOG, ...ancestry];
}

function explained(record: object): object {
  return 'geneticType' in record && typeof record.geneticType === 'string'
    ? { ...record, geneticType: explainCrossType(record.geneticType) }
    : record;
}

/** What the page of any record shows: the model of the partial `catalog/record-header`. */
export function recordView(
  type: RecordType,
  address: RecordAddress,
  record: CatalogRecord,
  mayEdit: boolean,
  fields = type.fields,
): object {
  return {
    title: record.name,
    type: type.type,
    crumbs: crumbsTo(type, address).slice(0, -1),
    path: recordPath(type, address),
    facts: factsOf(fields, explained(record)),
    advice: mayEdit ? type.advice?.(record) : [],
    mayEdit,
  };
}

export function pageLink({ q }: { q?: string }): (page: number) => string {
  return (page) => `?${new URLSearchParams({ ...(q && { q }), page: String(page) }).toString()}`;
}
