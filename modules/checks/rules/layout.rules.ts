import { type FileOptions, parseNumber, PART_OF_ROLE } from '../../formats/index.js';
import { AXES, type Axis, PART_OF_AXIS, type StagedFile } from '../../staging/index.js';
import { listed, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import {
  edgesOf,
  MATRIX_ROLES,
  type Witness,
  witnessOfFiles,
  witnessWithCatalog,
} from '../layout-evidence.js';
import type { Finding, Rule, SubmissionRule, Suggestion } from '../rule.js';
import { classify } from '../unread-text.js';

/** What pandas, R, readr and people write over row numbers. */
const INDEX_HEADER = /^(?:|x|v1|index|level_0|unnamed: ?0|\.{3}1|row(?:[ ._]?(?:names?|number))?|#|no\.?)$/i;

/** The rules that go by the names along a matrix's edges. */
const BY_NAMES: Record<Axis, readonly string[]> = {
  trait: [
    'sample.',
    'trait.',
    'description.',
    'se.without-value',
    'n.without-value',
    'value.outlier',
    'value.sentinel',
    'probe-set.',
    'expression.',
  ],
  marker: ['sample.', 'marker.'],
};

const layoutRule = {
  severity: 'error',
  unit: 'case',
  isCause: true,
  reads: ['samples', 'trait-fields', 'marker-fields'],
} as const;

function matrixFiles(axis: Axis, context: CheckContext): StagedFile[] {
  return context.files.filter(({ role }) => MATRIX_ROLES[axis].includes(role));
}

function isMost(some: readonly string[], all: readonly string[]): boolean {
  return some.length > 0 && some.length >= all.length / 2;
}

function readAs(
  label: string,
  files: readonly StagedFile[],
  optionsOf: (file: StagedFile) => FileOptions,
): Suggestion {
  return { label, fixes: files.map((file) => ({ type: 'read-as', file: file.name, ...optionsOf(file) })) };
}

function namesOf(files: readonly StagedFile[]): string {
  return listed(files.map(({ name }) => name));
}

/** Whether the names on a file's edges are where the witness expects them. If they are swapped, it says how. */
function orientation(
  file: StagedFile,
  axis: Axis,
  witness: Witness,
  context: CheckContext,
): { straight: boolean; swapped?: string } {
  const { samples, features } = edgesOf(file, axis, context);
  const straight = samples.filter(witness.samples).length + features.filter(witness.features).length;
  const [reallySamples, reallyFeatures] = [
    features.filter(witness.samples),
    samples.filter(witness.features),
  ];
  const outweighs = reallySamples.length + reallyFeatures.length > 4 * straight;
  const such = (names: string[]): string => listed(names.slice(0, 3).map((name) => quoted(name)));
  if (outweighs && isMost(reallySamples, features))
    return {
      straight: false,
      swapped: `What was read as ${axis}s has the names of samples, such as ${such(reallySamples)}.`,
    };
  if (outweighs && isMost(reallyFeatures, samples))
    return {
      straight: false,
      swapped: `What was read as samples has the names of ${axis}s, such as ${such(reallyFeatures)}.`,
    };
  return { straight: straight > 0 };
}

/** The files of one matrix that lie the wrong way round, each with the evidence. */
function transposedFiles(axis: Axis, context: CheckContext): Map<StagedFile, string> {
  const own = matrixFiles(axis, context);
  const main = own.filter(({ role }) => role === MATRIX_ROLES[axis][0]);
  // Files of one matrix tend to be wrong together, so they cannot vouch for each other.
  const outside = witnessWithCatalog(
    context.files.filter((file) => !own.includes(file)),
    axis,
    context,
  );
  const wrong = new Map<StagedFile, string>();
  for (const file of [...main, ...own.filter((each) => !main.includes(each))]) {
    if (file.chosen.transposed !== undefined) continue;
    let { swapped } = orientation(file, axis, outside, context);
    if (swapped === undefined && !main.includes(file)) {
      const mainIsWrong = main.some((each) => wrong.has(each));
      const beside = orientation(file, axis, witnessOfFiles(main, axis, context), context);
      if (!mainIsWrong) swapped = beside.swapped;
      else if (beside.straight) swapped = `It lies the same way as ${namesOf(main)}.`;
    }
    if (swapped !== undefined) wrong.set(file, swapped);
  }
  return wrong;
}

const transposed: SubmissionRule = {
  ...layoutRule,
  code: 'layout.transposed',
  title: 'A table seems to have its rows and columns swapped',
  advice: 'Read it the other way round, or confirm that it is right as it is.',
  find: (context) =>
    AXES.flatMap((axis): Finding[] => {
      const wrong = transposedFiles(axis, context);
      const [[first, message] = []] = wrong;
      if (!first || message === undefined) return [];
      const files = [...wrong.keys()];
      const [wanted, present] = first.transposed ? ['rows', 'columns'] : ['columns', 'rows'];
      return [
        {
          file: first.name,
          line: first.headerLine,
          message,
          unpromoted: !context.promotes(PART_OF_AXIS[axis]),
          explains: BY_NAMES[axis],
          suggestions: [
            readAs(`Read ${namesOf(files)} with samples in ${wanted}`, files, (file) => ({
              transposed: !file.transposed,
            })),
            readAs(`It is right as it is: samples are in ${present}`, files, (file) => ({
              transposed: file.transposed,
            })),
          ],
        },
      ];
    }),
};

interface Numbered {
  file: StagedFile;
  axis: Axis;
  /** What the rows are. */
  rows: keyof Witness;
  numbers: string[];
  /** The next column's header and first cells. */
  header: string;
  names: string[];
  headedAsIndex: boolean;
}

/** A table whose rows are named by rising whole numbers, and whose next column is still staged as data. */
function numbered(file: StagedFile, axis: Axis, context: CheckContext): Numbered | undefined {
  const [[over = '', next = ''] = [], ...records] = file.corner;
  const numbers = records.map((record) => record[0] ?? '');
  const rising = numbers.every(
    (text, at) => /^(?:0|[1-9]\d*)$/.test(text) && (at === 0 || Number(text) > Number(numbers[at - 1])),
  );
  if (file.chosen.skipColumns !== undefined || numbers.length < 2 || !rising) return undefined;
  const [rows, columns] = file.transposed
    ? (['features', 'samples'] as const)
    : (['samples', 'features'] as const);
  const staged = witnessOfFiles([file], axis, context);
  if (!staged[columns](next) || !numbers.some(staged[rows])) return undefined;
  const names = records.map((record) => record[1] ?? '');
  return { file, axis, rows, numbers, header: next, names, headedAsIndex: INDEX_HEADER.test(over) };
}

function isIndex({ rows, numbers, names, headedAsIndex }: Numbered, witness: Witness): boolean {
  const isLabel = (text: string): boolean =>
    text !== '' && parseNumber(text) === undefined && ['word', 'other'].includes(classify(text).form);
  const [knownNumbers, knownNames] = [numbers.filter(witness[rows]), names.filter(witness[rows])];
  const distinct = new Set(names).size === names.length;
  if (isMost(knownNumbers, numbers))
    return headedAsIndex && distinct && knownNames.length > knownNumbers.length;
  if (isMost(knownNames, names)) return distinct || names.every(isLabel);
  return headedAsIndex && distinct && names.every(isLabel);
}

const indexColumn: SubmissionRule = {
  ...layoutRule,
  code: 'layout.index-column',
  title: 'A table seems to start with a column of row numbers',
  advice: 'Take the names from the next column, or confirm that the numbers are the names.',
  find(context) {
    const suspects = AXES.flatMap((axis) =>
      matrixFiles(axis, context).flatMap((file) => numbered(file, axis, context) ?? []),
    );
    // Files that were written alike have the same row numbers, which shows nothing.
    const witnessFor = ({ axis, header }: Numbered): Witness => {
      const alike = suspects
        .filter((other) => other.headedAsIndex || other.header === header)
        .map(({ file }) => file);
      return witnessWithCatalog(
        context.files.filter((file) => !alike.includes(file)),
        axis,
        context,
      );
    };
    return AXES.flatMap((axis): Finding[] => {
      const indexed = suspects.filter(
        (suspect) => suspect.axis === axis && isIndex(suspect, witnessFor(suspect)),
      );
      const [first] = indexed;
      if (!first) return [];
      const files = indexed.map(({ file }) => file);
      return [
        {
          file: first.file.name,
          line: first.file.headerLine,
          column: first.file.readAs.skipColumns + 1,
          message: `The rows were named ${first.numbers.slice(0, 3).join(', ')} and so on, while the next column, ${quoted(first.header)}, has names such as ${quoted(first.names[0] ?? '')}.`,
          unpromoted: !context.promotes(PART_OF_ROLE[first.file.role]),
          explains: [...BY_NAMES[axis], axis === 'trait' ? 'value.not-numeric' : 'genotype.undeclared-code'],
          suggestions: [
            readAs(`Pass over the row numbers in ${namesOf(files)}`, files, (file) => ({
              skipColumns: file.readAs.skipColumns + 1,
            })),
            readAs('It is right as it is: the numbers are the names', files, (file) => ({
              skipColumns: file.readAs.skipColumns,
            })),
          ],
        },
      ];
    });
  },
};

export const layoutRules: Rule[] = [indexColumn, transposed];
