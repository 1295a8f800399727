import { CALLS, callsOfCrossType, type StudyFacts } from '../../formats/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import { cannotExport } from '../format.js';
import { hasManyAlleles, partialCallCount, symbolsFor } from '../genotypes.js';
import type { Note } from '../notes.js';
import type { ExportSample } from '../source.js';
import type { Survey } from '../survey.js';
import { fieldsOf } from '../tables.js';

/** Some keys of the control file, and what is to be said about them. */
export interface ControlPart {
  control: Record<string, unknown>;
  notes: Note[];
}

const GENENETWORK_TYPES = new Map([
  ['riset', 'risib'],
  ['intercross', 'f2'],
  ['4-way', '4way'],
]);

function crossTypeOf(markers: Survey): { crosstype: string; note: Note } {
  const given = markers.source.study.crossType ?? '';
  const known = GENENETWORK_TYPES.get(given.toLowerCase()) ?? given.toLowerCase();
  if (callsOfCrossType(known)) {
    const doubt =
      given.toLowerCase() === 'riset' &&
      'The cross type riset is written as risib. For selfed lines, change it to riself.';
    return { crosstype: known, note: doubt };
  }
  const isOutbred = markers.calls.has(CALLS.heterozygous) || partialCallCount(markers) > 0;
  const crosstype = hasManyAlleles(markers) ? '4way' : isOutbred ? 'f2' : 'risib';
  const cause = given
    ? `${quoted(given)} is not one of R/qtl2’s cross types`
    : 'The data names no cross type';
  return {
    crosstype,
    note: `${cause}, so ${crosstype} was chosen to suit the calls. Check it before mapping.`,
  };
}

/** In inbred lines the third number is known only by its symbol, so that must be H and the others unlike it. */
function setsHeterozygotesApart(symbol: string, call: number): boolean {
  return call === CALLS.heterozygous ? symbol === 'H' : /^(?!h)(.)\1*$/i.test(symbol);
}

/** The cross type, with a number for each genotype code. */
export function crossControl(markers: Survey): ControlPart & { symbols: Map<number, string> } {
  const { source, calls, chromosomes } = markers;
  const { crosstype, note } = crossTypeOf(markers);
  const usual = callsOfCrossType(crosstype) ?? [];
  const strayHets = usual.length === 2 ? (calls.get(CALLS.heterozygous) ?? 0) : 0;
  const numbered = strayHets > 0 ? [...usual, CALLS.heterozygous] : usual;
  if ([...calls.keys()].some((call) => !numbered.includes(call))) {
    throw cannotExport(
      `R/qtl2 has no number for some of these calls in a cross of the type ${crosstype}. Correct the cross type, or export the data as sqlite.`,
    );
  }
  const declared = numbered.filter(
    (call) => calls.has(call) || source.codes.some((code) => code.call === call),
  );
  const { symbols, note: symbolsNote } = symbolsFor(
    source,
    declared,
    strayHets > 0 ? setsHeterozygotesApart : undefined,
  );
  const { alleles, xChromosome } = source.study;
  return {
    symbols,
    control: {
      crosstype,
      genotypes: Object.fromEntries(
        [...symbols].map(([call, symbol]) => [symbol, numbered.indexOf(call) + 1]),
      ),
      alleles,
      x_chr: xChromosome,
    },
    notes: [
      note,
      symbolsNote,
      strayHets > 0 &&
        `R/qtl2 has no heterozygotes in a cross of the type ${crosstype}. They are kept under the number 3, which it cannot use (${counted(strayHets, 'call')}).`,
      xChromosome === undefined &&
        chromosomes.has('X') &&
        'The data does not declare an X chromosome, so R/qtl2 takes X for an autosome until x_chr is set.',
    ],
  };
}

/** R/qtl2 stops at a sample whose sex is missing, so the column is named only if it is complete. */
export function sexControl(samples: readonly ExportSample[]): ControlPart {
  const sexes = [...new Set(samples.map(({ fields }) => fields.get('sex') ?? ''))];
  if (sexes.every((sex) => sex === '')) return { control: {}, notes: [] };
  if (!sexes.every((sex) => /^(?:f|m|female|male)$/i.test(sex))) {
    return {
      control: {},
      notes: [
        'Not every sample is female or male, so sex is only a covariate, and R/qtl2 takes all samples for males.',
      ],
    };
  }
  const codes = sexes.map((sex) => [sex, /^f/i.test(sex) ? 'female' : 'male'] as const);
  return { control: { sex: { covar: 'sex', ...Object.fromEntries(codes) } }, notes: [] };
}

function crossCodes({ codes }: NonNullable<StudyFacts['crossInfo']>): Record<string, number | string> {
  return Object.fromEntries(
    codes.map(([code, meaning]) => [code, /^\d+$/.test(meaning) ? Number(meaning) : meaning]),
  );
}

/** `columns` are the attributes that belong in `file` instead of among the covariates. */
export function crossInfoControl(
  samples: readonly ExportSample[],
  { crossInfo }: StudyFacts,
  file: string,
): ControlPart & { columns: string[] } {
  if (!crossInfo) return { control: {}, notes: [], columns: [] };
  const { attribute } = crossInfo;
  const present = fieldsOf(samples);
  const wanted = attribute === undefined ? (crossInfo.columns ?? []) : [attribute];
  const columns = wanted.flatMap((name) => present.find((field) => nameKey(field) === nameKey(name)) ?? []);
  const isComplete = samples.every(({ fields }) => columns.every((column) => fields.has(column)));
  if (columns.length === 0 || columns.length < wanted.length || !isComplete) {
    return {
      control: {},
      notes: ['Not every sample has its cross information, so the control file has no cross_info.'],
      columns: [],
    };
  }
  const place = attribute === undefined ? { file } : { covar: columns[0] };
  return {
    control: { cross_info: { ...place, ...crossCodes(crossInfo) } },
    notes: [],
    columns: attribute === undefined ? columns : [],
  };
}
