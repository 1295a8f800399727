/* What a receipt's hash covers. Names and order are those of the rows that a promotion reads back. */
import type { Layer } from '../../staging/index.js';

/** The keys that a table's rows lie under are found in `table`, from its rows that have the receipt. */
interface Parents {
  table: string;
  /** Each part of the key, and its column there. */
  key: Readonly<Record<string, string>>;
}

export interface RecordTable {
  name: string;
  /** The first is the row's id under its parent. */
  columns: readonly string[];
  parents: Parents;
  /** The condition for the rows `t` that the receipt wrote, if not all under the parent are. */
  own?: (receiptId: number) => string;
}

export interface ValueTable {
  name: string;
  layer: Layer;
  column: string;
  of: 'StrainId' | 'FounderId';
}

/** The features of one kind of dataset, and the tables of their numbers. */
export interface Matrix {
  features: RecordTable;
  featureColumn: string;
  values: readonly ValueTable[];
}

const NAMED = ['id', 'name', 'nameKey', 'receiptId'];
const SPECIES = ['speciesId'];
const POPULATION = [...SPECIES, 'populationId'];
const ASSEMBLY = [...SPECIES, 'assemblyId'];
const PLATFORM = [...SPECIES, 'platformId'];
const STUDY = [...PLATFORM, 'populationId', 'probeFreezeId'];

const keyOf = (columns: readonly string[]): Parents['key'] =>
  Object.fromEntries(columns.map((column) => [column, column]));
const GENOTYPES: Parents = { table: 'GenoFreeze', key: { ...keyOf(POPULATION), genoFreezeId: 'Id' } };
const EXPRESSION: Parents = { table: 'ProbeSetFreeze', key: { ...keyOf(STUDY), probeSetFreezeId: 'Id' } };

function marked(
  name: string,
  parent: readonly string[],
  columns: readonly string[],
  unless = 'FALSE',
): RecordTable {
  const own = (receiptId: number): string => `t.ReceiptId = ${receiptId} AND NOT (${unless})`;
  return { name, columns, parents: { table: name, key: keyOf(parent) }, own };
}

/** The row passed to its receipt when an earlier one was retracted, so the receipt's hash does not cover it. */
function inherited(reuse: string, id: string, shared: readonly string[]): string {
  const same = [...POPULATION, ...shared, 'ReceiptId'].map((column) => `u.${column} = t.${column}`);
  return `EXISTS (SELECT 1 FROM ${reuse} u WHERE ${same.join(' AND ')} AND u.${id})`;
}

const INHERITED_TRAIT = inherited('PublishReuse', 'PublishXRefId = t.Id', ['PublishFreezeId']);

const TRAITS = marked(
  'PublishXRef',
  [...POPULATION, 'publishFreezeId'],
  ['id', 'phenotypeId', 'publicationId', 'valueCount', 'mean', 'receiptId', 'stagedFeatureId', 'fingerprint'],
  INHERITED_TRAIT,
);

const PHENOTYPES: RecordTable = {
  ...marked('Phenotype', POPULATION, [
    'id',
    'name',
    'nameKey',
    'description',
    'units',
    'otherFields',
    'searchText',
    'receiptId',
  ]),
  own: (receiptId) => `t.ReceiptId = ${receiptId} AND t.Id NOT IN (
    SELECT x.PhenotypeId FROM PublishReuse u JOIN PublishXRef x ON x.SpeciesId = u.SpeciesId AND x.PopulationId = u.PopulationId
      AND x.PublishFreezeId = u.PublishFreezeId AND x.Id = u.PublishXRefId AND x.ReceiptId = u.ReceiptId
    WHERE u.ReceiptId = ${receiptId})`,
};

const MARKERS: RecordTable = {
  name: 'GenoXRef',
  parents: GENOTYPES,
  columns: [
    'genoId',
    'orderId',
    'valueCount',
    'receiptId',
    'submittedName',
    'chr',
    'cM',
    'mb',
    'otherFields',
    'stagedFeatureId',
  ],
};

const PROBE_SETS: RecordTable = {
  name: 'ProbeSetXRef',
  parents: EXPRESSION,
  columns: ['probeSetId', 'submittedName', 'valueCount', 'mean', 'receiptId', 'stagedFeatureId'],
};

const ANNOTATION = ['symbol', 'description', 'chr', 'mb', 'geneId', 'strandGene', 'strandProbe', 'symbolKey'];

export const RECORD_TABLES: readonly RecordTable[] = [
  marked('CaseAttribute', POPULATION, NAMED),
  marked(
    'CaseAttributeXRef',
    [...POPULATION, 'caseAttributeId'],
    ['strainId', 'value', 'receiptId'],
    inherited('CaseAttributeReuse', 'StrainId = t.StrainId', ['CaseAttributeId']),
  ),
  PHENOTYPES,
  TRAITS,
  marked('Geno', SPECIES, [...NAMED, 'sequence', 'source']),
  marked('Chromosome', ASSEMBLY, NAMED),
  marked('GenoPosition', ASSEMBLY, ['genoId', 'chromosomeId', 'mb', 'receiptId']),
  marked('GenoFreeze', POPULATION, [...NAMED, 'fullName', 'assemblyId', 'crossType', 'otherFields']),
  { name: 'GenoCode', parents: GENOTYPES, columns: ['id', 'symbol', 'value'] },
  { name: 'GenoFounder', parents: GENOTYPES, columns: NAMED },
  { name: 'GenoFreezeStrain', parents: GENOTYPES, columns: ['strainId', 'orderId'] },
  MARKERS,
  marked('ProbeSet', PLATFORM, [...NAMED, ...ANNOTATION, 'assemblyId', 'otherFields', 'searchText']),
  marked('ProbeFreeze', [...PLATFORM, 'populationId'], [...NAMED, 'tissueId']),
  marked('ProbeSetFreeze', STUDY, [...NAMED, 'fullName', 'normalisation', 'dataScale']),
  { name: 'ProbeSetFreezeStrain', parents: EXPRESSION, columns: ['strainId', 'orderId'] },
  PROBE_SETS,
];

function layers(value: string, se: string, n: string): ValueTable[] {
  return [
    { name: value, layer: 'value', column: 'value', of: 'StrainId' },
    { name: se, layer: 'se', column: 'error', of: 'StrainId' },
    { name: n, layer: 'n', column: 'count', of: 'StrainId' },
  ];
}

const TRAIT_MATRIX: Matrix = {
  features: TRAITS,
  featureColumn: 'PublishXRefId',
  values: layers('PublishData', 'PublishSE', 'NStrain'),
};

export const MATRICES: readonly Matrix[] = [
  TRAIT_MATRIX,
  {
    features: MARKERS,
    featureColumn: 'GenoId',
    values: [
      { name: 'GenoData', layer: 'value', column: 'value', of: 'StrainId' },
      { name: 'GenoFounderData', layer: 'value', column: 'value', of: 'FounderId' },
    ],
  },
  {
    features: PROBE_SETS,
    featureColumn: 'ProbeSetId',
    values: layers('ProbeSetData', 'ProbeSetSE', 'ProbeSetN'),
  },
];

export const INHERITED_MATRIX: Matrix = {
  ...TRAIT_MATRIX,
  features: { ...TRAITS, own: (receiptId) => `t.ReceiptId = ${receiptId} AND ${INHERITED_TRAIT}` },
};
