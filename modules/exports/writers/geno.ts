import { CALLS, guarded, parseNumber, TEXT_GUARD_KEY } from '../../formats/index.js';
import { counted, quoted } from '../../words/index.js';
import { cannotExport, type ExportFormat, type PreparedExport } from '../format.js';
import {
  bareName,
  bareNamesNote,
  partialCallsNote,
  PLAIN_CALLS,
  requireTwoAlleles,
  symbolsFor,
} from '../genotypes.js';
import { leftOutNote, type Note, originOf, said, unreadNote } from '../notes.js';
import type { ExportRow, ExportSource } from '../source.js';
import { Survey } from '../survey.js';
import { CELLS_IN_MEMORY, joined } from '../tables.js';

const UNKNOWN = 'U';

/** GeneNetwork knows only inbred lines and intercrosses. */
function genoType(markers: Survey): { type: string; note: Note } {
  const { crossType } = markers.source.study;
  if (/^(?:riset|risib|riself)$/i.test(crossType ?? '')) return { type: 'riset', note: false };
  if (/^(?:intercross|f2)$/i.test(crossType ?? '')) return { type: 'intercross', note: false };
  const type =
    /^ri(?:self|sib)\d/i.test(crossType ?? '') || !markers.calls.has(CALLS.heterozygous)
      ? 'riset'
      : 'intercross';
  const cause = crossType
    ? `The format has no cross type ${quoted(crossType)}`
    : 'The data names no cross type';
  return { type, note: `${cause}, so it is written as ${type}.` };
}

/** Each reading streams one chromosome, and holds back as many of the next as fit in memory. */
async function* byChromosome(markers: Survey): AsyncGenerator<ExportRow> {
  const chromosomeOf = ({ fields }: ExportRow): string => fields.get('chr') ?? '';
  if (markers.chromosomesAreTogether) {
    for await (const row of markers.rows()) if (chromosomeOf(row) !== '') yield row;
    return;
  }
  const waiting = [...markers.chromosomes].filter(([name]) => name !== '');
  for (let first = waiting.shift(); first; first = waiting.shift()) {
    const held = new Map<string, ExportRow[]>();
    // A row's name and fields take about as much memory as a hundred cells.
    let room = CELLS_IN_MEMORY / (markers.samples.length + 100);
    for (const [name, count] of waiting) {
      if ((room -= count) < 0) break;
      held.set(name, []);
    }
    waiting.splice(0, held.size);
    for await (const row of markers.rows()) {
      if (chromosomeOf(row) === first[0]) yield row;
      else held.get(chromosomeOf(row))?.push(row);
    }
    for (const rows of held.values()) yield* rows;
  }
}

function positionsNote({ fields, featureCount }: Survey): Note {
  const lacking = ['cm', 'mb'].some((field) => (fields.get(field) ?? 0) < featureCount);
  return lacking && 'A position that the data lacks is written as NA.';
}

/** GeneNetwork's genotype file. `mostMarkers` cuts it short. */
export async function genoFile(
  source: ExportSource,
  { mostMarkers = Infinity } = {},
): Promise<PreparedExport> {
  const markers = await Survey.of(source, 'marker');
  if (!markers?.cellCount)
    throw cannotExport('A .geno file holds genotypes, and this data has none. Export it as csv or rqtl2.');
  requireTwoAlleles(markers, 'A .geno file');
  const { samples } = markers;
  const unplaced = markers.chromosomes.get('') ?? 0;
  if (unplaced === markers.featureCount) {
    throw cannotExport(
      'A .geno file needs each marker’s chromosome, and this data has no map. Add one, or export it as csv.',
    );
  }
  const { symbols, note } = symbolsFor(source, PLAIN_CALLS, (symbol) => symbol !== UNKNOWN);
  const { type, note: typeNote } = genoType(markers);
  const notes = said(
    unreadNote(markers.unread.value, 'written as unknown'),
    partialCallsNote(markers),
    unplaced > 0 && `Markers without a chromosome are left out (${counted(unplaced, 'marker')}).`,
    positionsNote(markers),
    bareNamesNote(samples, markers),
    note,
    typeNote,
    leftOutNote(source, [{ survey: markers, fields: ['chr', 'cm', 'mb'] }]),
  );
  const isGuarded = markers.oddNames.guarded || samples.some(({ name }) => guarded(name) !== name);
  const facts = {
    name: bareName(source.population ?? source.name).replaceAll(':', '_'),
    type,
    mat: symbols.get(CALLS.maternal),
    pat: symbols.get(CALLS.paternal),
    het: symbols.get(CALLS.heterozygous),
    unk: UNKNOWN,
    ...(isGuarded && { [TEXT_GUARD_KEY]: 'yes' }),
  };

  async function* lines(survey: Survey): AsyncGenerator<string[]> {
    for (const text of [originOf(source), ...notes]) yield [`# ${text.replace(/\s+/g, ' ')}`];
    for (const [key, value = ''] of Object.entries(facts)) yield [`@${key}:${value}`];
    yield ['Chr', 'Locus', 'cM', 'Mb', ...samples.map(({ name }) => bareName(name))];
    let count = 0;
    for await (const { name, fields, cells } of byChromosome(survey)) {
      if (++count > mostMarkers) return;
      const positions = ['cm', 'mb'].map((field) => {
        const text = fields.get(field) ?? 'NA';
        return text === 'NA' || parseNumber(text) !== undefined ? text : bareName(text);
      });
      const calls = samples.map(({ at }) => symbols.get(cells.value.number(at)) ?? UNKNOWN);
      yield [bareName(fields.get('chr') ?? ''), bareName(name), ...positions, ...calls];
    }
  }
  return { axes: ['marker'], notes, chunks: joined(lines(markers), '\t') };
}

export const geno: ExportFormat = {
  ending: '.geno',
  contentType: 'text/plain; charset=utf-8',
  binary: false,
  options: [],
  prepare: (source) => genoFile(source),
};
