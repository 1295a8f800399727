import { CALLS, guarded, parseNumber } from '../../formats/index.js';
import { counted } from '../../words/index.js';
import { cannotExport, type ExportFormat, type PreparedExport } from '../format.js';
import {
  bareName,
  bareNamesNote,
  partialCallsNote,
  PLAIN_CALLS,
  requireTwoAlleles,
  symbolsFor,
} from '../genotypes.js';
import { leftOutNote, namesakesNote, readme, said, unreadNote } from '../notes.js';
import type { ExportColumn, ExportSource } from '../source.js';
import { Survey } from '../survey.js';
import { joined, type Lines, linesBySample, numberText } from '../tables.js';
import { type ZipEntry, zipped } from '../zip.js';

const ABOUT = [
  'geno.txt has a line for each marker: its name, the maternal and the paternal allele, and each sample’s copies of the maternal allele (2, 1, 0 or NA). markers.txt has its position in base pairs and its chromosome.',
  'samples.txt names the columns of geno.txt and the lines of pheno.txt. traits.txt names the columns of pheno.txt: the line number is GEMMA’s -n.',
];

/**
 * The mean genotype file. GEMMA counts copies of the first allele, from 0 to 2, and its allele frequencies are
 * right only then. GeneNetwork's own files have half of that, which `maternal: 1` gives.
 */
export function bimbamGenotypes(
  markers: Survey,
  { maternal = 2, mostMarkers = Infinity }: { maternal?: 1 | 2; mostMarkers?: number } = {},
): AsyncGenerator<string> {
  requireTwoAlleles(markers, 'BIMBAM');
  const { symbols } = symbolsFor(markers.source, PLAIN_CALLS);
  const alleles = [CALLS.maternal, CALLS.paternal].map((call) => symbols.get(call) ?? '');
  const doses = new Map(PLAIN_CALLS.map((call) => [call, String((maternal * (CALLS.paternal - call)) / 2)]));
  async function* lines(): AsyncGenerator<string[]> {
    let count = 0;
    for await (const { name, cells } of markers.rows()) {
      if (++count > mostMarkers) return;
      yield [
        bareName(name),
        ...alleles,
        ...markers.samples.map(({ at }) => doses.get(cells.value.number(at)) ?? 'NA'),
      ];
    }
  }
  return joined(lines(), ', ');
}

async function* markerLines(markers: Survey): AsyncGenerator<string[]> {
  for await (const { name, fields } of markers.rows()) {
    const [mb, chr] = [parseNumber(fields.get('mb') ?? ''), fields.get('chr')];
    yield [
      bareName(name),
      mb === undefined ? 'NA' : String(Math.round(mb * 1e6)),
      chr === undefined ? 'NA' : bareName(chr),
    ];
  }
}

async function* traitLines(traits: Survey): AsyncGenerator<string[]> {
  for await (const row of traits.rows()) yield [guarded(traits.labelOf(row).replace(/[\t\r\n]+/g, ' '))];
}

/** GEMMA matches by position, so there is a line for each of `samples`, whether or not it has values. */
function phenotypeLines(traits: Survey, samples: readonly ExportColumn[]): Lines {
  const places = new Map(traits.samples.map(({ id, at }) => [id, at]));
  const columns = samples.map(({ id }) => ({ at: places.get(id) }));
  return linesBySample(traits, columns, 'value', (cell) =>
    typeof cell === 'number' ? numberText(cell) : 'NA',
  );
}

async function bimbamBundle(source: ExportSource): Promise<PreparedExport> {
  const found = [await Survey.of(source, 'marker'), await Survey.of(source, 'trait')];
  const [markers, traits] = found.map((survey) => (survey?.cellCount ? survey : undefined));
  const surveys = [markers, traits].filter((survey) => survey !== undefined);
  const samples = surveys[0]?.samples;
  if (!samples)
    throw cannotExport('BIMBAM holds genotypes and traits, and this data has neither. Export it as csv.');

  const entries: ZipEntry[] = [
    {
      name: 'samples.txt',
      text: joined(
        samples.map(({ name }) => [bareName(name)]),
        '',
      ),
    },
  ];
  if (markers) {
    entries.push(
      { name: 'geno.txt', text: bimbamGenotypes(markers) },
      { name: 'markers.txt', text: joined(markerLines(markers), ', ') },
    );
  }
  if (traits) {
    entries.push(
      { name: 'pheno.txt', text: joined(phenotypeLines(traits, samples), '\t') },
      { name: 'traits.txt', text: joined(traitLines(traits), '') },
    );
  }
  const written = new Set(samples.map(({ id }) => id));
  const ungenotyped = traits?.samples.filter(({ id }) => !written.has(id)).length ?? 0;
  const notes = said(
    unreadNote((markers?.unread.value ?? 0) + (traits?.unread.value ?? 0), 'written as NA'),
    markers
      ? partialCallsNote(markers)
      : 'The data has no genotypes, so there is no geno.txt or markers.txt.',
    ungenotyped > 0 && `Samples without genotypes are left out (${counted(ungenotyped, 'sample')}).`,
    markers && symbolsFor(source, PLAIN_CALLS).note,
    bareNamesNote(samples, markers),
    namesakesNote(traits),
    leftOutNote(
      source,
      surveys.map((survey) => ({ survey, fields: survey === markers ? ['chr', 'mb'] : [] })),
    ),
  );
  entries.push({ name: 'README.txt', text: readme(source, ABOUT, notes) });
  const cellCount = surveys.reduce((sum, { featureCount }) => sum + featureCount * samples.length, 0);
  return { axes: surveys.map(({ axis }) => axis), notes, chunks: zipped(entries, cellCount) };
}

export const bimbam: ExportFormat = {
  ending: '-bimbam.zip',
  contentType: 'application/zip',
  binary: true,
  options: [],
  prepare: bimbamBundle,
};
