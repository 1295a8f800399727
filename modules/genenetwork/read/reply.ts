import type { Response } from 'express';
import { Refusal } from '../../refusal/index.js';
import { sendDownload } from '../../web/index.js';

export type Field = string | number | null;
export type Fields = Record<string, Field>;

export interface Download {
  fileName: string;
  contentType: string;
  chunks: AsyncIterable<string | Uint8Array>;
}

export const CSV = 'text/csv; charset=utf-8';

/** GeneNetwork sorts its keys, and so scripts may take a data frame's columns by position. */
export function sorted<const Given extends object>(fields: Given): Given {
  return Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))) as Given;
}

/** A name may have dots of its own, so only a known extension is taken off. */
export function splitExtension<Extension extends string>(
  file: string,
  extensions: readonly Extension[],
): [name: string, extension?: Extension] {
  const extension = extensions.find((each) => file.endsWith(`.${each}`));
  return extension ? [file.slice(0, -extension.length - 1), extension] : [file];
}

/** The same whether the thing is confidential, retracted or was never there. */
export function noResults(subject: string): Refusal {
  return new Refusal('absent', `The public data has no ${subject}.`);
}

export function send(response: Response, download: Download): Promise<void> {
  return sendDownload(response, download, download.chunks);
}
