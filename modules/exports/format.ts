import { Refusal } from '../refusal/index.js';
import type { Axis, Layer } from '../staging/index.js';
import type { ExportSource } from './source.js';

export const EXPORT_PARTS = ['traits', 'genotypes', 'samples'] as const;

export interface ExportOptions {
  /** For a format that is one table. */
  part?: (typeof EXPORT_PARTS)[number];
  layer?: Layer;
}

/** An export that is known to be possible. Nothing is written until `chunks` is read. */
export interface PreparedExport {
  /** The matrices that it writes. */
  axes: Axis[];
  /** What it leaves out or changes, in sentences. */
  notes: string[];
  chunks: AsyncIterable<string | Uint8Array>;
}

export interface ExportFormat {
  /** What follows the source's name in the name of the file. */
  ending: string;
  contentType: string;
  binary: boolean;
  options: readonly (keyof ExportOptions)[];
  /** Refuses data that the format cannot hold. `scratchDir` must exist until the chunks have been read. */
  prepare(source: ExportSource, options: ExportOptions & { scratchDir: string }): Promise<PreparedExport>;
}

export function cannotExport(message: string): Refusal {
  return new Refusal('conflict', message);
}

export function chosenPart(
  { kind }: ExportSource,
  { part }: ExportOptions,
): NonNullable<ExportOptions['part']> {
  return part ?? (kind === 'genotypes' || kind === 'samples' ? kind : 'traits');
}
