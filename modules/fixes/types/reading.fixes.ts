import { z } from 'zod';
import {
  ENCODINGS,
  type FileOptions,
  type ReadingOptions,
  ROLES,
  separatorWords,
} from '../../formats/index.js';
import type { StagedFile, Staging } from '../../staging/index.js';
import { listed, quoted } from '../../words/index.js';
import { type Fix, fixType } from '../fix-type.js';

export const READ_AS = 'read-as';

const schema = z
  .strictObject({
    controlFile: z.string().optional(),
    file: z.string().optional(),
    role: z.enum([...ROLES, 'ignore']).nullish(),
    separator: z
      .string()
      .regex(/^[^"\r\n]$/, 'A separator is one character')
      .nullish(),
    encoding: z.enum(ENCODINGS).nullish(),
    decimalMark: z.enum(['.', ',']).nullish(),
    headerLine: z.int().min(0).nullish(),
    transposed: z.boolean().nullish(),
    skipColumns: z.int().min(0).max(100).nullish(),
    padShortRows: z.boolean().nullish(),
    literalQuotes: z.boolean().nullish(),
  })
  .refine(
    ({ controlFile, file }) => (controlFile === undefined) !== (file === undefined),
    'Give file or controlFile',
  );

type Changes = { [Option in keyof FileOptions]?: FileOptions[Option] | null };

/** `null` takes a choice back, and leaves the option to the control file and to detection. */
function chosenIn(changes: Changes): FileOptions {
  return Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null));
}

function describeOptions(changes: Changes): string {
  const options = chosenIn(changes);
  const automatic = Object.keys(changes).filter((option) => !(option in options));
  const { role, separator, encoding, decimalMark, headerLine, transposed, skipColumns } = options;
  const either = (choice: boolean | undefined, yes: string, no: string): string | false =>
    choice !== undefined && (choice ? yes : no);
  return [
    role && `as ${role}`,
    separator && `with ${separatorWords(separator)} between cells`,
    encoding && `in ${encoding}`,
    decimalMark && `with a decimal ${decimalMark === ',' ? 'comma' : 'point'}`,
    headerLine === 0 ? 'without a header' : headerLine && `with the header on line ${headerLine}`,
    either(transposed, 'with samples in columns', 'with samples in rows'),
    skipColumns !== undefined && `with the names in column ${skipColumns + 1}`,
    either(options.padShortRows, 'with the end of a short row as missing', 'with short rows as errors'),
    either(options.literalQuotes, 'with quotation marks as ordinary text', 'with quoted cells'),
    automatic.length > 0 && `with ${listed(automatic, automatic.length)} set back to automatic`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** The points and commas that a file's first numbers have. */
export function marksIn({ corner }: StagedFile): string[] {
  const numbers = corner
    .slice(1)
    .flatMap((row) => row.slice(1))
    .filter((cell) => /^[-+−]?\d[\d.,]*\d$/.test(cell));
  return ['.', ','].filter((mark) => numbers.some((number) => number.includes(mark)));
}

const readAs = fixType({
  type: READ_AS,
  schema,
  reach: 'all',
  describe({ controlFile, file = '', ...options }) {
    if (controlFile !== undefined) return `Follow the control file ${quoted(controlFile)}`;
    return options.role === 'ignore'
      ? `Ignore ${quoted(file)}`
      : `Read ${quoted(file)} ${describeOptions(options)}`;
  },
  // For `questionStaleMarks`. The fix itself is never in conflict.
  observe({ file, decimalMark }, { staging }) {
    const read = decimalMark && staging.sources.files().find(({ name }) => name === file);
    return read ? [marksIn(read)] : [];
  },
  apply() {
    // It takes effect before there is any data to edit: see `readingOptionsOf`.
  },
});

/** Whether this is a `read-as` fix for a file, or a workbook, that the submission has. */
export function takesEffect({ type, file, controlFile }: Fix, staging: Staging): boolean {
  return (
    type === READ_AS &&
    staging.bundle().entries.some(({ name }) => `${name}#`.startsWith(`${String(file ?? controlFile)}#`))
  );
}

/** What the `read-as` fixes among these come to. A later one overrules an earlier. */
export function readingOptionsOf(fixes: Iterable<Fix>): ReadingOptions {
  const files = new Map<string, FileOptions>();
  let control: string | undefined;
  for (const { type, ...parameters } of fixes) {
    if (type !== READ_AS) continue;
    const { controlFile, file, ...options } = schema.parse(parameters);
    control = controlFile ?? control;
    if (file !== undefined) files.set(file, chosenIn({ ...files.get(file), ...options }));
  }
  return { controlFile: control, files: Object.fromEntries(files) };
}

export const readingFixes = [readAs];
