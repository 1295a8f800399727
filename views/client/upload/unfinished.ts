import { formatBytes } from '../../../modules/words/index.js';
import { api } from '../lib/api.js';
import { required } from '../lib/dom.js';
import { fileRow } from './file-row.js';

export const UPLOADS = '/api/v1/uploads';

export interface Unfinished {
  id: string;
  name: string;
  bytes: number;
  received: number;
}

export interface Uploads {
  uploads: Unfinished[];
  limitBytes: number;
}

const SLICE_BYTES = 4_000_000;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** Browsers have no checksum that takes a file piece by piece, and none at all without HTTPS. */
async function crc32(blob: Blob, signal: AbortSignal): Promise<number> {
  let crc = -1;
  for (let start = 0; start < blob.size; start += SLICE_BYTES) {
    signal.throwIfAborted();
    const bytes = new Uint8Array(await blob.slice(start, start + SLICE_BYTES).arrayBuffer());
    crc = bytes.reduce((sum, byte) => (CRC_TABLE[(sum ^ byte) & 0xff] ?? 0) ^ (sum >>> 8), crc);
  }
  return ~crc >>> 0;
}

export function mayBe(file: File, { name, bytes }: Unfinished): boolean {
  return name === file.name.trim() && bytes === file.size;
}

/** The upload that holds the start of this very file. A name and a size do not prove that. */
export async function begunUpload(
  file: File,
  uploads: Unfinished[],
  signal: AbortSignal,
): Promise<string | undefined> {
  for (const { id } of uploads.filter((each) => mayBe(file, each))) {
    const point = await api.get<Unfinished & { crc32: number }>(`${UPLOADS}/${id}`);
    if (point.crc32 === (await crc32(file.slice(0, point.received), signal))) return id;
  }
  return undefined;
}

/** Lists what the server has from before, apart from the files that are chosen now. */
export function showUnfinished(uploads: Unfinished[], chosen: File[], discard: (id: string) => void): void {
  const rows = uploads
    .filter((upload) => !chosen.some((file) => mayBe(file, upload)))
    .map(({ id, name, bytes, received }) =>
      fileRow(name, `${formatBytes(received)} of ${formatBytes(bytes)} arrived`, 'Discard', () =>
        discard(id),
      ),
    );
  required('#unfinished ul', HTMLElement).replaceChildren(...rows);
  required('#unfinished', HTMLElement).hidden = rows.length === 0;
}
