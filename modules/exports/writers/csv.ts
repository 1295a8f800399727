import type { Layer } from '../../staging/index.js';
import { cannotExport, chosenPart, type ExportFormat, type PreparedExport } from '../format.js';
import { symbolsFor } from '../genotypes.js';
import { KEPT_AS_TEXT, layerWords, leftOutNote, namesakesNote, said, unreadNote } from '../notes.js';
import type { ExportSource } from '../source.js';
import { Survey } from '../survey.js';
import { fieldLines, fieldsOf, hasSamplesInRows, joined, type Lines, wideLines } from '../tables.js';

/** Without the byte-order mark, Excel takes the file for the local code page. */
async function* forExcel(lines: Lines): AsyncGenerator<string> {
  yield '\uFEFF';
  yield* joined(lines, ',', '\r\n');
}

function attributeTable(source: ExportSource, layer: Layer): PreparedExport {
  const { samples } = source;
  if (layer !== 'value')
    throw cannotExport(`Sample attributes have no ${layerWords(layer)}. Leave out the layer.`);
  if (samples.length === 0) throw cannotExport('This data has no table of samples to export.');
  const notes = said(leftOutNote(source, [], { attributes: true }));
  return { axes: [], notes, chunks: forExcel(fieldLines(samples, fieldsOf(samples), '')) };
}

export const csv: ExportFormat = {
  ending: '.csv',
  contentType: 'text/csv; charset=utf-8',
  binary: false,
  options: ['part', 'layer'],

  async prepare(source, options) {
    const [part, layer] = [chosenPart(source, options), options.layer ?? 'value'];
    if (part === 'samples') return attributeTable(source, layer);
    const survey = await Survey.of(source, part === 'genotypes' ? 'marker' : 'trait');
    if (!survey?.featureCount) throw cannotExport(`This data has no ${part} to export.`);
    if (layer !== 'value' && !survey.layers.has(layer))
      throw cannotExport(`These ${part} have no ${layerWords(layer)} to export.`);
    const { symbols, note } = symbolsFor(source, [...survey.calls.keys()]);
    return {
      axes: [survey.axis],
      notes: said(
        unreadNote(survey.unread[layer], KEPT_AS_TEXT),
        note,
        namesakesNote(survey),
        survey.holdsPhenotypes &&
          !hasSamplesInRows(survey) &&
          'Traits are in rows, since a spreadsheet has too few columns for them.',
        leftOutNote(source, [{ survey, layers: [layer] }]),
      ),
      chunks: forExcel(wideLines(survey, layer, { missing: '', symbols })),
    };
  },
};
