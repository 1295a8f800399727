import { type KeyPrefix, searchText, type SqlValue } from '../../catalog/index.js';
import { chromosomeKey } from '../../checks/index.js';
import { type Feature, LAYERS } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { type Difference, recordDifferences } from '../differences.js';
import type { Row } from '../ledger.js';
import type { Promotion } from '../promotion-part.js';
import {
  assertPromotable,
  knownText,
  otherFields,
  positionOf,
  stagedBatches,
  summarise,
} from '../staged-rows.js';
import {
  catalogChanged,
  catalogued,
  type Catalogued,
  knownWhenChecked,
  layerOf,
  SampleList,
} from './dataset.js';
import { sampleColumns } from './samples.part.js';

export interface ExpressionPlace {
  platform: KeyPrefix;
  dataset: KeyPrefix;
  assemblyId: number | null;
}

/** The column of each staged field that has one. */
const COLUMNS = new Map([
  ['symbol', 'symbol'],
  ['description', 'description'],
  ['chr', 'chr'],
  ['mb', 'mb'],
  ['geneid', 'geneId'],
  ['strand_gene', 'strandGene'],
  ['strand_probe', 'strandProbe'],
]);
const FIELDS = [...COLUMNS.keys()];

const VALUE_TABLES = {
  value: ['ProbeSetData', 'value'],
  se: ['ProbeSetSE', 'error'],
  n: ['ProbeSetN', 'count'],
} as const;

function annotation(feature: Feature, field: string): string | number | null {
  return field === 'mb' ? positionOf(feature, field) : knownText(feature, field);
}

function probeSetColumns(feature: Feature, assemblyId: number | null): Row {
  const symbol = knownText(feature, 'symbol');
  const row: Record<string, SqlValue> = {};
  for (const [field, column] of COLUMNS) row[column] = annotation(feature, field);
  return Object.assign(row, {
    symbolKey: symbol && nameKey(symbol),
    assemblyId,
    otherFields: otherFields(feature.fields, FIELDS),
    searchText: searchText(symbol ?? '', knownText(feature, 'description') ?? ''),
  });
}

function differencesOf({ feature, earlier }: Catalogued<Row>): Difference[] {
  if (!earlier) return [];
  const others = new Map(
    Object.entries(JSON.parse(String(earlier.otherFields ?? '{}')) as Record<string, string>),
  );
  return [...feature.fields.keys()].flatMap((field) => {
    const column = COLUMNS.get(field);
    const kept = String((column === undefined ? others.get(field) : earlier[column]) ?? '');
    const submitted = String(annotation(feature, field) ?? kept);
    const same = field === 'chr' ? chromosomeKey(kept) === chromosomeKey(submitted) : kept === submitted;
    return same ? [] : [{ subject: 'probe set', name: feature.name, field, kept, submitted }];
  });
}

/** Annotation that was approved as new must not give way to another that nobody has compared it with. */
function assertForeseen({ staging }: Promotion, differences: readonly Difference[]): void {
  const unforeseen = differences.find(({ name }) => !knownWhenChecked(staging, 'trait', name));
  if (!unforeseen) return;
  const { name, field, kept, submitted } = unforeseen;
  throw catalogChanged(
    `the platform now has the probe set ${quoted(name)}, whose ${field} is ${quoted(kept ?? '')} where the submission has ${quoted(submitted)}`,
    'the annotation can be compared',
  );
}

export async function copyExpression(
  promotion: Promotion,
  { platform, dataset, assemblyId }: ExpressionPlace,
): Promise<void> {
  const { staging, write, receipt, ledger, advance } = promotion;
  const samples = await sampleColumns(promotion);
  const list = new SampleList(staging, 'trait', samples);
  const records = {
    table: 'ProbeSet',
    parent: platform,
    columns: [...COLUMNS.values(), 'otherFields'],
    detailsOf: (feature: Feature): Row => probeSetColumns(feature, assemblyId),
  };
  for (const batch of stagedBatches(staging, 'trait', samples)) {
    for (const row of batch) {
      assertPromotable(row, samples);
      list.see(row);
    }
    const probeSets = await catalogued<Row>(promotion, records, batch);
    await ledger.addRows(
      'ProbeSetXRef',
      dataset,
      probeSets.map(({ id, feature, cells }) => ({
        probeSetId: id,
        submittedName: feature.name,
        ...summarise(cells.value.numbers),
        receiptId: receipt.submissionId,
        stagedFeatureId: feature.id,
      })),
    );
    const differences = probeSets.flatMap(differencesOf);
    assertForeseen(promotion, differences);
    await recordDifferences(write, differences);
    for (const layer of LAYERS) {
      const [name, column] = VALUE_TABLES[layer];
      await ledger.addValues(
        { name, dataset, columns: ['ProbeSetId', 'StrainId', column] },
        { features: layerOf(probeSets, layer), samples },
      );
    }
    await advance(batch.length);
  }
  await ledger.addRows('ProbeSetFreezeStrain', dataset, list.rows());
}
