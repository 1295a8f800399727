import { isFormula } from '../../formats/index.js';
import { paced } from '../../pace/index.js';
import { type Axis, LAYERS, type Staging } from '../../staging/index.js';
import { counted } from '../../words/index.js';
import { cannotExport, chosenPart, type ExportFormat } from '../format.js';
import { leftOutNote, said, unreadNote } from '../notes.js';
import type { ExportSource, TidyRow } from '../source.js';
import { Survey } from '../survey.js';

const ROWS_PER_BATCH = 4096;

/** A name as one cell of the table. The format cannot say that it is guarded, so only a formula is. */
function textCell(text: string): string {
  const safe = isFormula(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** UTF-8 TSV with a row for each value. JavaScript prints a number in its shortest exact form. */
async function* tidyText(
  batches: AsyncIterable<readonly TidyRow[]> | Iterable<readonly TidyRow[]>,
  { withIds = false } = {},
): AsyncGenerator<string> {
  yield `trait\tsample\tvalue\tse\tn${withIds ? '\tid' : ''}\n`;
  for await (const batch of batches) {
    let text = '';
    for (const { trait, sample, value, se, n, id = '' } of batch) {
      text += `${textCell(trait)}\t${textCell(sample)}\t${value}\t${se ?? ''}\t${n ?? ''}${withIds ? `\t${id}` : ''}\n`;
    }
    yield text;
  }
}

/** Of markers, `trait` is the marker and `value` its call. */
export function* stagedTidyRows(staging: Staging, axis: Axis = 'trait'): Generator<TidyRow[]> {
  const samples = staging.samples.all().filter(({ founder }) => !founder);
  const orNull = (number: number): number | null => (Number.isNaN(number) ? null : number);
  let batch: TidyRow[] = [];
  for (const { feature, cells } of staging.rows(axis)) {
    for (const { id, name } of samples) {
      const value = cells.value.number(id);
      if (Number.isNaN(value)) continue;
      batch.push({
        trait: feature.name,
        sample: name,
        value,
        se: orNull(cells.se.number(id)),
        n: orNull(cells.n.number(id)),
      });
    }
    if (batch.length >= ROWS_PER_BATCH) {
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

async function tidyNotes(source: ExportSource, axis: Axis): Promise<string[]> {
  // Promoted data has no faulty cells, and is not worth reading twice.
  if (source.promoted)
    return ['Left out: everything but the samples’ values, standard errors and numbers of individuals.'];
  const survey = await Survey.of(source, axis);
  if (!survey) return said(leftOutNote(source, []));
  const { unread, strays } = survey;
  return said(
    unreadNote(unread.value + unread.se + unread.n, 'left out'),
    strays > 0 && `Standard errors and counts without a value are left out (${counted(strays, 'cell')}).`,
    leftOutNote(source, [{ survey, layers: LAYERS }]),
  );
}

export const tidy: ExportFormat = {
  ending: '.tsv',
  contentType: 'text/tab-separated-values; charset=utf-8',
  binary: false,
  options: ['part'],

  async prepare(source, options) {
    // A staged bundle of samples may have traits beside them.
    const part =
      options.part ??
      (source.kind === 'samples' && !source.promoted ? 'traits' : chosenPart(source, options));
    if (part === 'samples')
      throw cannotExport('The tidy format holds values, not sample attributes. Export those as csv.');
    const axis = part === 'genotypes' ? 'marker' : 'trait';
    const rows = paced(source.matrices[axis]?.tidyRows() ?? []);
    return {
      axes: [axis],
      notes: await tidyNotes(source, axis),
      chunks: tidyText(rows, { withIds: source.promoted }),
    };
  },
};
