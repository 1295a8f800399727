import { type Cells, Vector } from './cells.js';
import { type Layer, LAYERS } from './model.js';

export interface CellsRow {
  value: Uint8Array | null;
  se: Uint8Array | null;
  n: Uint8Array | null;
  unread: string | null;
}

type UnreadJson = Partial<Record<Layer, [sampleIds: number[], texts: string[]]>>;

/*
 * A vector is stored as little-endian 64-bit floats. Where every number is a small whole one, as calls
 * and counts are, it is a byte for each instead, padded to an odd length so that the two can be told apart.
 */
const MISSING_BYTE = -128;

function packNumbers(numbers: Float64Array): Uint8Array | null {
  let end = numbers.length;
  while (end > 0 && Number.isNaN(numbers[end - 1])) end--;
  if (end === 0) return null;
  for (let at = 0; at < end; at++) {
    const number = numbers[at] ?? NaN;
    if (!Number.isNaN(number) && !(Number.isInteger(number) && Math.abs(number) < 128)) {
      return new Uint8Array(numbers.buffer, numbers.byteOffset, end * 8);
    }
  }
  const bytes = new Int8Array(end | 1).fill(MISSING_BYTE);
  for (let at = 0; at < end; at++) {
    const number = numbers[at] ?? NaN;
    if (!Number.isNaN(number)) bytes[at] = number;
  }
  return new Uint8Array(bytes.buffer);
}

function unpackNumbers(packed: Uint8Array | null): Float64Array | undefined {
  if (packed === null) return undefined;
  if (packed.length % 2 === 0) {
    const ownsBuffer = packed.byteLength === packed.buffer.byteLength;
    return new Float64Array(ownsBuffer ? packed.buffer : new Uint8Array(packed).buffer);
  }
  const bytes = new Int8Array(packed.buffer, packed.byteOffset, packed.length);
  const numbers = new Float64Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? MISSING_BYTE;
    numbers[at] = byte === MISSING_BYTE ? NaN : byte;
  }
  return numbers;
}

export function packCells(cells: Cells): CellsRow {
  let unread: UnreadJson | undefined;
  for (const layer of LAYERS) {
    const texts = cells[layer].unread;
    if (texts.size > 0) (unread ??= {})[layer] = [[...texts.keys()], [...texts.values()]];
  }
  return {
    value: packNumbers(cells.value.numbers),
    se: packNumbers(cells.se.numbers),
    n: packNumbers(cells.n.numbers),
    unread: unread ? JSON.stringify(unread) : null,
  };
}

export function unpackCells(row: CellsRow): Cells {
  const unread = row.unread === null ? undefined : (JSON.parse(row.unread) as UnreadJson);
  const unpack = (layer: Layer): Vector => {
    const vector = new Vector(unpackNumbers(row[layer]));
    const stored = unread?.[layer];
    stored?.[0].forEach((sampleId, at) => vector.unread.set(sampleId, stored[1][at] ?? ''));
    return vector;
  };
  return { value: unpack('value'), se: unpack('se'), n: unpack('n') };
}
