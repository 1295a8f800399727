import { type PhenotypeDataset, searchText } from '../../catalog/index.js';
import { parsePubMedId } from '../../checks/index.js';
import type { Feature, Layer, MatrixRow } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { Row } from '../ledger.js';
import { otherFields, unfitToPromote } from '../staged-rows.js';
import type { FeatureVector, ValueTable } from '../values/value-table.js';

/** A staged phenotype with its trait number. */
export interface NumberedTrait extends MatrixRow {
  number: number;
}

const OWN_COLUMNS = ['description', 'units', 'pubmedid'];

const VALUE_TABLES = {
  value: ['PublishData', 'value'],
  se: ['PublishSE', 'error'],
  n: ['NStrain', 'count'],
} as const;

export function valueTable(dataset: PhenotypeDataset, layer: Layer): ValueTable {
  const [name, column] = VALUE_TABLES[layer];
  return { name, dataset: dataset.key, columns: ['PublishXRefId', 'StrainId', column] };
}

export function vectorsOf(traits: readonly NumberedTrait[], layer: Layer): FeatureVector[] {
  return traits.map(({ number, feature, cells }) => ({
    id: number,
    name: feature.name,
    numbers: cells[layer].numbers,
  }));
}

/** Undefined for an unpublished phenotype. */
export function pubMedIdOf({ name, fields }: Feature): number | undefined {
  const text = fields.get('pubmedid');
  if (text === undefined) return undefined;
  const id = parsePubMedId(text);
  if (id === undefined)
    throw unfitToPromote(`${quoted(name)} has ${quoted(text)}, which is not a PubMed id.`);
  return id;
}

export function phenotypeRow(id: number, { name, fields }: Feature, receiptId: number): Row {
  const description = fields.get('description') ?? '';
  const units = fields.get('units') ?? '';
  return {
    id,
    name,
    nameKey: nameKey(name),
    description,
    units,
    otherFields: otherFields(fields, OWN_COLUMNS),
    searchText: searchText(name, description, units),
    receiptId,
  };
}
