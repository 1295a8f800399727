import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { ENCODINGS } from '../reading-options.js';

export type Encoding = (typeof ENCODINGS)[number];

/** Loaded on first use: most files are UTF-8, and a short command should not pay for the tables. */
export function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
}

/** UTF-16 shows in a file's first bytes: by its mark, or by a zero in every other byte. */
export function wideEncoding(start: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(start.length, 4096) >> 1;
  let [even, odd] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (start[2 * pair] === 0) even++;
    if (start[2 * pair + 1] === 0) odd++;
  }
  if (odd > pairs / 2 && even < pairs / 10) return 'utf-16le';
  if (even > pairs / 2 && odd < pairs / 10) return 'utf-16be';
  return undefined;
}
