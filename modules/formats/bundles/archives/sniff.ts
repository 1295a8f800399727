import { constants, gunzipSync } from 'node:zlib';
import { readRange } from './byte-ranges.js';

const HEAD_BYTES = 8192;
const TAR_BLOCK = 512;

export type Content =
  | { type: 'zip' | 'tar' | 'tar.gz' | 'gzip' | 'workbook' }
  | { type: 'text'; head: string }
  | { type: 'binary'; what: string };

const SIGNATURES: readonly (readonly [hex: string, what: string])[] = [
  ['d0cf11e0', 'an old Excel workbook (.xls), or an Office file with a password'],
  ['255044462d', 'a PDF document'],
  ['89504e47', 'a PNG image'],
  ['ffd8ff', 'a JPEG image'],
  ['474946383761', 'a GIF image'],
  ['474946383961', 'a GIF image'],
  ['49492a00', 'a TIFF image'],
  ['4d4d002a', 'a TIFF image'],
  ['377abcaf', 'a 7-Zip archive'],
  ['526172211a', 'a RAR archive'],
  ['fd377a585a', 'an xz archive'],
  ['425a6839314159', 'a bzip2 archive'],
  ['28b52ffd', 'a Zstandard archive'],
  ['7b5c727466', 'a rich-text document'],
  ['580a0000', 'an R data file'],
  ['524458330a', 'an R data file'],
];

/** Whether a file of this name is a bundle, as opposed to one loose file. */
export function isBundleName(fileName: string): boolean {
  return /\.(zip|tar|tar\.gz|tgz)$/i.test(fileName);
}

/** What a file is. Its bytes decide; its name only tells apart the formats that are ZIPs inside. */
export async function sniff(name: string, path: string): Promise<Content> {
  const head = await readRange(path, 0, HEAD_BYTES);
  const start = head.toString('hex', 0, 8);
  if (/^504b(0304|0506|0708)/.test(start)) return sniffZip(name, head);
  if (start.startsWith('1f8b')) return { type: isTar(gunzipHead(head)) ? 'tar.gz' : 'gzip' };
  if (isTar(head)) return { type: 'tar' };

  const known = SIGNATURES.find(([hex]) => start.startsWith(hex));
  if (known) return { type: 'binary', what: known[1] };
  if (!isText(head)) return { type: 'binary', what: 'a binary file' };
  // The head is only searched for ASCII words, so this serves for every encoding.
  const text = head.toString('latin1').replace(/^(ï»¿|ÿþ|þÿ)|\0/g, '');
  if (/^\s*<(!doctype|html|\?xml|table|svg)\b/i.test(text)) {
    return { type: 'binary', what: 'a web page or XML document' };
  }
  return { type: 'text', head: text };
}

function sniffZip(name: string, head: Buffer): Content {
  const document = /\.(ods|odt|docx|pptx|xlsb|numbers|pages)$/i.exec(name);
  if (document) return { type: 'binary', what: `a document in ${document[0]} format` };
  const startsAsWorkbook = /^(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/)/.test(
    head.toString('latin1', 30, 50),
  );
  return { type: startsAsWorkbook || /\.xls[xm]$/i.test(name) ? 'workbook' : 'zip' };
}

function gunzipHead(head: Buffer): Buffer {
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    // Unpacking meets the same damage, and reports it.
    return Buffer.alloc(0);
  }
}

/** Old tar files have no magic word, but every header has a checksum. */
function isTar(head: Buffer): boolean {
  if (head.length < TAR_BLOCK || !head.subarray(0, TAR_BLOCK).includes(0)) return false;
  const sum = head
    .subarray(0, TAR_BLOCK)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === parseInt(head.toString('latin1', 148, 156), 8);
}

function isText(head: Buffer): boolean {
  if (/^(fffe|feff)/.test(head.toString('hex', 0, 2))) return true;
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  const isUtf16 = Math.max(even, odd) > head.length / 4 && Math.min(even, odd) <= head.length / 50;
  const controls = head.filter((byte) => (byte < 9 && !(isUtf16 && byte === 0)) || (byte > 13 && byte < 32));
  return controls.length <= Math.max(1, head.length / 25);
}
