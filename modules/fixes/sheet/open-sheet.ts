import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type Bundle,
  type InputFile,
  type Kind,
  openBundle,
  READING_RULES,
  type ReadingLimits,
  type ReadingOptions,
  type ReadProblem,
  Table,
} from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { describeLocation } from '../../staging/index.js';
import { quoted } from '../../words/index.js';

export interface SheetUpload {
  file: InputFile;
  limits: ReadingLimits;
}

export interface OpenSheet {
  table: Table;
  /** What was assumed in reading it. It grows as the rows are read. */
  notes: string[];
}

const MOST_NOTES = 10;

function isError({ rule }: ReadProblem): boolean {
  return READING_RULES[rule][0] === 'error';
}

function unreadable(problem: ReadProblem | undefined, name: string): Refusal {
  const fault = problem
    ? `${describeLocation(problem) || name}: ${problem.message}`
    : `${quoted(name)} holds no table.`;
  return new Refusal(
    'malformed',
    `${fault} A sheet saved as “CSV UTF-8” or .xlsx, with its header on the first line, is the surest to be read.`,
  );
}

/** Opens an upload's first table as trait metadata. Where a reader would have to ask, this refuses, also while the rows are read. */
export async function openSheet(
  { file, limits }: SheetUpload,
  kind: Kind,
  scratchDir: string,
): Promise<OpenSheet> {
  const open = async (options: ReadingOptions): Promise<Bundle> =>
    openBundle({
      files: [file],
      kind,
      options,
      limits,
      scratchDir: await mkdtemp(join(scratchDir, 'sheet-')),
    });
  // The names of a workbook's sheets are known only once it has been opened.
  const { entries, problems: ofFile } = await open({});
  const [first, ...others] = entries.filter(({ type }) => type === 'table');
  const name = first?.name ?? file.name;
  const { tables, problems, genotypeCodes } = await open({ files: { [name]: { role: 'phenocovar' } } });
  const source = tables.find((table) => table.name === name);
  if (!source)
    throw unreadable(
      [...problems, ...ofFile].find((each) => isError(each) && each.rule !== 'file.data-missing'),
      name,
    );

  const notes = others.length > 0 ? [`Only the first table, ${quoted(name)}, was read.`] : [];
  const table = Table.open({ ...source, missingCodes: [] }, { kind, limits, genotypeCodes }, (problem) => {
    if (isError(problem)) throw unreadable(problem, name);
    if (notes.length < MOST_NOTES) notes.push(`${describeLocation(problem)}: ${problem.message}`);
  });
  if (!table) throw unreadable(undefined, name);
  return { table, notes };
}
