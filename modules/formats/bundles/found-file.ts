import { posix } from 'node:path';
import { nameKey } from '../../words/index.js';
import type { ReadProblem } from '../problem.js';
import type { FileOptions, ReadingOptions } from '../reading-options.js';
import type { TableSource } from '../table-source.js';
import type { Fault } from './archives/fault.js';

/** A file or worksheet of the upload, before it has a role. */
export interface FoundFile {
  /** As issues show it. */
  name: string;
  /** Where a control file finds it: a loose file takes the place of the one that it replaces. */
  location: string;
  path: string;
  bytes: number;
  type: 'control' | 'table' | 'other';
  format: TableSource['format'];
  /** Uploaded by itself, not in an archive. */
  loose: boolean;
  /** The start of its text, good for ASCII words only. */
  head: string;
  /** Why it cannot be read. That matters only if it is wanted. */
  fault?: Fault;
  /** To report if it is read. */
  notes: ReadProblem[];
  /** `alone`: no other visible sheet of the workbook holds anything. */
  sheet?: { workbook: string; title: string; alone: boolean };
}

/** The file's name without folders, letter case or `.gz`. */
export function baseKey(path: string): string {
  return pathKey(posix.basename(path));
}

export function pathKey(path: string): string {
  return nameKey(path).replace(/\.gz$/, '');
}

export function optionsFor({ files = {} }: ReadingOptions, name: string): FileOptions {
  return (Object.hasOwn(files, name) ? files[name] : undefined) ?? {};
}

/** What is said of a workbook holds for its only sheet, and leaving it out holds for all. */
export function optionsOfFile(options: ReadingOptions, { name, sheet }: FoundFile): FileOptions {
  const ofWorkbook = sheet ? optionsFor(options, sheet.workbook) : {};
  return {
    ...(sheet?.alone || ofWorkbook.role === 'ignore' ? ofWorkbook : {}),
    ...optionsFor(options, name),
  };
}

/** The cells of the first line that is not blank or a comment, split roughly. */
export function headerWords({ head }: FoundFile): string[] {
  const header = head.split(/[\r\n]+/).find((line) => line.trim() && !line.startsWith('#')) ?? '';
  return header.split(/[,;\t]/.test(header) ? /[,;\t]/ : / +/).map((cell) => cell.replaceAll('"', '').trim());
}
