import { CALLS, MULTI_ALLELE_CALL_BASE } from '../../formats/index.js';
import type { Vector } from '../../staging/index.js';

/** For each 32 markers: a word that says which are called, and four that spell the calls. */
const PLANES = 5;

/** A call as a number below 16, or -1 for one that is missing or only partly known. */
function codeOf(call: number): number {
  if (call > MULTI_ALLELE_CALL_BASE) return (call - MULTI_ALLELE_CALL_BASE) & 15;
  return call <= CALLS.paternal ? call - CALLS.maternal : -1;
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Where nearly all samples have one call, agreeing says nothing. */
function isInformative(codes: Int8Array): boolean {
  const counts = new Int32Array(16);
  let called = 0;
  for (const code of codes) {
    if (code < 0) continue;
    counts[code] = (counts[code] ?? 0) + 1;
    called++;
  }
  return Math.max(...counts) < 0.9 * called;
}

/** Samples' calls at the informative markers, packed so that two samples are compared 32 markers at a time. */
export class CallBits {
  readonly markers: number = 0;
  private readonly width: number;
  private readonly words: Int32Array;

  constructor(rows: readonly Vector[], sampleIds: readonly number[]) {
    this.width = Math.ceil(rows.length / 32) * PLANES;
    this.words = new Int32Array(this.width * sampleIds.length);
    const codes = new Int8Array(sampleIds.length);
    for (const row of rows) {
      sampleIds.forEach((id, at) => (codes[at] = codeOf(row.number(id))));
      if (isInformative(codes)) this.add(codes, this.markers++);
    }
  }

  /** Compares two samples, by their places in the list. Gives up once they differ at more than `most` markers. */
  compare(a: number, b: number, most: number): { shared: number; differing: number } | undefined {
    const { words, width } = this;
    let shared = 0;
    let differing = 0;
    for (let left = a * width, right = b * width; left < (a + 1) * width; left += PLANES, right += PLANES) {
      const both = (words[left] ?? 0) & (words[right] ?? 0);
      let unlike = 0;
      for (let plane = 1; plane < PLANES; plane++)
        unlike |= (words[left + plane] ?? 0) ^ (words[right + plane] ?? 0);
      differing += countBits(both & unlike);
      if (differing > most) return undefined;
      shared += countBits(both);
    }
    return { shared, differing };
  }

  private add(codes: Int8Array, marker: number): void {
    const { words, width } = this;
    const bit = 1 << (marker & 31);
    codes.forEach((code, sample) => {
      let at = sample * width + (marker >> 5) * PLANES;
      for (let bits = code < 0 ? 0 : (code << 1) | 1; bits !== 0; bits >>= 1, at++) {
        if (bits & 1) words[at] = (words[at] ?? 0) | bit;
      }
    });
  }
}
