import type { KeyPrefix } from '../../catalog/index.js';
import type { GenotypeCodes } from '../../formats/index.js';
import type { Feature, Sample, Staging } from '../../staging/index.js';
import { type Difference, recordDifferences } from '../differences.js';
import type { Row } from '../ledger.js';
import { namedRow } from '../named-rows.js';
import type { Promotion } from '../promotion-part.js';
import { assertPromotable, knownText, otherFields, positionOf, stagedBatches } from '../staged-rows.js';
import { countPresent } from '../values/value-table.js';
import { catalogued, type Catalogued, layerOf, SampleList } from './dataset.js';
import { type AssemblyKey, copyPositions } from './marker-positions.js';
import { sampleColumns } from './samples.part.js';

const MARKER_COLUMNS = ['sequence', 'source'] as const;
type MarkerColumns = Record<(typeof MARKER_COLUMNS)[number], string | null>;

export function foundersOf(staging: Staging): Sample[] {
  return staging.samples.all().filter(({ founder }) => founder);
}

export function codesOf(staging: Staging): GenotypeCodes {
  return staging.settings.get('genotypeCodes') ?? [];
}

function detailsOf({ fields }: Feature): Row {
  return Object.fromEntries(MARKER_COLUMNS.map((column) => [column, fields.get(column) ?? null]));
}

function differencesOf({ feature: { name, fields }, earlier }: Catalogued<MarkerColumns>): Difference[] {
  return MARKER_COLUMNS.flatMap((field) => {
    const submitted = fields.get(field);
    if (!earlier || submitted === undefined || submitted === earlier[field]) return [];
    return [{ subject: 'marker', name, field, kept: earlier[field] ?? '', submitted }];
  });
}

/** The dataset keeps all that was submitted of a marker, whatever the catalog says and with or without an assembly. */
function submittedColumns(feature: Feature): Row {
  return {
    submittedName: feature.name,
    chr: knownText(feature, 'chr'),
    cM: positionOf(feature, 'cm'),
    mb: positionOf(feature, 'mb'),
    otherFields: otherFields(feature.fields, ['chr', 'cm', 'mb']),
    stagedFeatureId: feature.id,
  };
}

export async function copyGenotypes(
  promotion: Promotion,
  dataset: KeyPrefix,
  assembly: AssemblyKey | undefined,
): Promise<void> {
  const { staging, write, population, receipt, ledger, advance } = promotion;
  const samples = await sampleColumns(promotion);
  const founders = foundersOf(staging).map(({ id, name }, at) => ({ id: at + 1, stagedId: id, name }));
  const everyone = [...samples, ...founders];
  await ledger.addRows(
    'GenoCode',
    dataset,
    codesOf(staging).map(({ symbol, call }, at) => ({ id: at + 1, symbol, value: call })),
  );
  await ledger.addRows(
    'GenoFounder',
    dataset,
    founders.map(({ id, name }) => namedRow(promotion, id, name)),
  );

  const list = new SampleList(staging, 'marker', samples);
  const records = {
    table: 'Geno',
    parent: { speciesId: population.speciesId },
    columns: MARKER_COLUMNS,
    detailsOf,
  };
  let orderId = 0;
  for (const batch of stagedBatches(staging, 'marker', everyone)) {
    for (const row of batch) {
      assertPromotable(row, everyone);
      list.see(row);
    }
    const markers = await catalogued<MarkerColumns>(promotion, records, batch);
    await ledger.addRows(
      'GenoXRef',
      dataset,
      markers.map(({ id, feature, cells }) => ({
        genoId: id,
        orderId: ++orderId,
        valueCount: countPresent(cells.value.numbers, samples),
        receiptId: receipt.submissionId,
        ...submittedColumns(feature),
      })),
    );
    const moved = assembly ? await copyPositions(promotion, assembly, markers) : [];
    await recordDifferences(write, [...moved, ...markers.flatMap(differencesOf)]);

    const features = layerOf(markers, 'value');
    await ledger.addValues(
      { name: 'GenoData', dataset, columns: ['GenoId', 'StrainId', 'value'] },
      { features, samples },
    );
    await ledger.addValues(
      { name: 'GenoFounderData', dataset, columns: ['GenoId', 'FounderId', 'value'] },
      { features, samples: founders },
    );
    await advance(batch.length);
  }
  await ledger.addRows('GenoFreezeStrain', dataset, list.rows());
}
