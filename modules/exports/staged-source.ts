import { AXES, type Axis, orNull, PART_OF_AXIS, type Sample, type Staging } from '../staging/index.js';
import type { ExportColumn, ExportMatrix, ExportSource, TidyRow } from './source.js';

/** A batch for each feature, though it be empty: a reader can step aside only between batches. */
function* tidyRows(staging: Staging, axis: Axis, samples: readonly ExportColumn[]): Generator<TidyRow[]> {
  for (const { feature, cells } of staging.rows(axis)) {
    const batch: TidyRow[] = [];
    for (const { at, name: sample } of samples) {
      const value = cells.value.number(at);
      if (Number.isNaN(value)) continue;
      batch.push({
        trait: feature.name,
        sample,
        value,
        se: orNull(cells.se.number(at)),
        n: orNull(cells.n.number(at)),
      });
    }
    yield batch;
  }
}

function stagedMatrix(staging: Staging, axis: Axis, everyone: readonly Sample[]): ExportMatrix {
  const columns = (founders: boolean): ExportColumn[] =>
    everyone
      .filter(({ founder }) => founder === founders)
      .map(({ id, name, parts }) => ({ id, name, at: id, listed: parts.includes(PART_OF_AXIS[axis]) }));
  return {
    samples: columns(false),
    founders: axis === 'marker' ? columns(true) : [],
    *rows() {
      for (const { feature, cells } of staging.rows(axis)) {
        const { name, fields, inData } = feature;
        const hasCells = Object.values(cells).some(({ numbers, unread }) => numbers.length + unread.size > 0);
        yield { name, fields, cells, inData: inData || hasCells };
      }
    },
    tidyRows: () => tidyRows(staging, axis, columns(false)),
  };
}

/** The staging file must stay open until the export has been read. */
export function stagedSource(
  staging: Staging,
  about: Pick<ExportSource, 'name' | 'population'>,
): ExportSource {
  const { kind, study } = staging.bundle();
  const everyone = staging.samples.all();
  const axes = AXES.filter((axis) => staging.features.page(axis, 0, 1).length > 0);
  return {
    ...about,
    kind,
    study,
    promoted: false,
    codes: staging.settings.get('genotypeCodes') ?? [],
    samples: everyone.filter(
      ({ founder, parts, fields }) => !founder && (parts.includes('samples') || fields.size > 0),
    ),
    matrices: Object.fromEntries(axes.map((axis) => [axis, stagedMatrix(staging, axis, everyone)])),
  };
}
