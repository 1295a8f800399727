import type { ReadProblem } from '../problem.js';
import type { FileOptions } from '../reading-options.js';
import type { TableSource } from '../table-source.js';

export type Choice = [label: string, options: FileOptions];

/** A problem in the table at hand, so without its file and role. */
export interface TableProblem extends Omit<ReadProblem, 'file' | 'role' | 'choices'> {
  choices?: Choice[];
}

export type Report = (problem: TableProblem) => void;

/** For a first look at a file, whose faults are reported when it is read in earnest. */
export const ignoreProblems: Report = () => undefined;

/** Ends the reading of one table. It never leaves the reader. */
export class UnreadableTable extends Error {
  constructor(readonly problem: TableProblem) {
    super(problem.message);
  }
}

export function problemIn(
  source: Pick<TableSource, 'name'> & Partial<Pick<TableSource, 'role'>>,
  { choices, ...problem }: TableProblem,
): ReadProblem {
  const file = source.name;
  return {
    ...problem,
    file,
    role: source.role,
    ...(choices && {
      choices: choices.map(([label, options]) => ({ label, changes: [{ file, ...options }] })),
    }),
  };
}
