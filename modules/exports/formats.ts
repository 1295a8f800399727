import { Refusal } from '../refusal/index.js';
import type { ExportFormat, ExportOptions, PreparedExport } from './format.js';
import type { ExportSource } from './source.js';
import { bimbam } from './writers/bimbam.js';
import { csv } from './writers/csv.js';
import { geno } from './writers/geno.js';
import { rqtl2 } from './writers/rqtl2.js';
import { sqlite } from './writers/sqlite.js';
import { tidy } from './writers/tidy.js';

export const EXPORT_FORMATS = { tidy, csv, rqtl2, geno, bimbam, sqlite } satisfies Record<
  string,
  ExportFormat
>;
export type ExportFormatName = keyof typeof EXPORT_FORMATS;
export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];

export interface ExportRequest extends ExportOptions {
  format?: ExportFormatName;
}

export interface ExportFile extends PreparedExport {
  fileName: string;
  contentType: string;
}

/** `scratchDir` is an empty folder, which must exist until the chunks have been read. */
export async function prepareExport(
  source: ExportSource,
  request: ExportRequest,
  scratchDir: string,
): Promise<ExportFile> {
  const { format: name = 'tidy', part, layer } = request;
  const format = EXPORT_FORMATS[name];
  for (const option of ['part', 'layer'] as const) {
    if (request[option] === undefined || format.options.includes(option)) continue;
    throw new Refusal(
      'malformed',
      `The format ${name} has no choice of ${option}. Leave that out, or ask for csv.`,
    );
  }
  const details = [part === 'traits' ? undefined : part, layer === 'value' ? undefined : layer];
  const fileName = [source.name, ...details].filter(Boolean).join('-') + format.ending;
  return {
    ...(await format.prepare(source, { part, layer, scratchDir })),
    fileName,
    contentType: format.contentType,
  };
}
