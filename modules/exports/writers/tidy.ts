import { isFormula } from '../../formats/index.js';
import { paced } from '../../pace/index.js';
import { type Axis, LAYERS } from '../../staging/index.js';
import { counted } from '../../words/index.js';
import { cannotExport, chosenPart, type ExportFormat } from '../format.js';
import { leftOutNote, said, unreadNote } from '../notes.js';
import type { ExportSource, TidyRow } from '../source.js';
import { Survey } from '../survey.js';
import { CHUNK_CHARACTERS, numberText } from '../tables.js';

/** A name as one cell of the table. The format cannot say that it is guarded, so only a formula is. */
function textCell(text: string): string {
  const safe = isFormula(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function optionalCell(number: TidyRow['se']): string {
  return typeof number === 'number' ? numberText(number) : '';
}

/** UTF-8 TSV with a row for each value. */
async function* tidyText(
  batches: AsyncIterable<readonly TidyRow[]>,
  { withIds = false } = {},
): AsyncGenerator<string> {
  let text = `trait\tsample\tvalue\tse\tn${withIds ? '\tid' : ''}\n`;
  for await (const batch of batches) {
    for (const { trait, sample, value, se, n, id = '' } of batch) {
      text += `${textCell(trait)}\t${textCell(sample)}\t${numberText(value)}\t${optionalCell(se)}\t${optionalCell(n)}${withIds ? `\t${id}` : ''}\n`;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield text;
      text = '';
    }
  }
  yield text;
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
      chunks: paced(tidyText(rows, { withIds: source.promoted })),
    };
  },
};
