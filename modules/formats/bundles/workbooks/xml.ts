import { SaxesParser } from 'saxes';
import { Fault } from '../archives/fault.js';
import type { ZipMember } from '../archives/zip-directory.js';

/** Excel allows 32,767 characters in a cell, and nests about ten elements deep. */
const LONGEST_NODE = 4e6;
const DEEPEST = 100;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix, which differs from one program to the next. */
export interface XmlHandlers {
  open?: (name: string, attributes: Attributes) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

/** Parses a part of a workbook, and yields after each chunk so that the caller can pass on what it has. */
export async function* parseInSteps(
  chunks: AsyncIterable<Uint8Array>,
  handlers: XmlHandlers,
): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const outlandish = (): Fault =>
    new Fault(
      'limit.exceeded',
      'This workbook holds more in one place than Excel allows. Save its sheets as CSV.',
    );
  let depth = 0;
  let sinceTag = 0;
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > DEEPEST) throw outlandish();
    sinceTag = 0;
    handlers.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handlers.close?.(local(name));
  });
  if (handlers.text) {
    parser.on('text', handlers.text);
    parser.on('cdata', handlers.text);
  }

  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const chunk of chunks) {
    sinceTag += chunk.length;
    if (sinceTag > LONGEST_NODE) throw outlandish();
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.close();
}

/** For the parts whose content is kept in memory, which is why each has a greatest size. */
export async function parsePart(
  part: ZipMember | undefined,
  mostBytes: number,
  handlers: XmlHandlers,
): Promise<void> {
  if (!part) return;
  if (part.bytes > mostBytes) {
    throw new Fault(
      'limit.exceeded',
      'This workbook holds too much text to be read. Save its sheets as CSV.',
    );
  }
  const steps = parseInSteps(part.read(), handlers);
  while (!(await steps.next()).done);
}

/** Workbooks write the characters that XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
