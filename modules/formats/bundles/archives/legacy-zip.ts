import { Reader, ZipReader, type FileEntry } from '@zip.js/zip.js';
import { readRange } from './byte-ranges.js';

class FileRangeReader extends Reader<string> {
  constructor(
    private readonly path: string,
    size: number,
  ) {
    super(path);
    this.size = size;
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    if (start < 0 || start >= this.size) return new Uint8Array();
    return new Uint8Array(await readRange(this.path, start, Math.min(length, this.size - start)));
  }
}

/** What Windows writes and unzipper cannot read: names in a DOS code page, and DEFLATE64. In directory order. */
export async function listLegacyZip(
  path: string,
  size: number,
): Promise<{ name: string; read?: () => AsyncIterable<Uint8Array> }[]> {
  const entries = await new ZipReader(new FileRangeReader(path, size), { useWebWorkers: false }).getEntries();
  return entries.map((entry) => ({
    name: entry.filename,
    read: entry.directory ? undefined : () => read(entry),
  }));
}

function read(entry: FileEntry): AsyncIterable<Uint8Array> {
  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error);
    },
  });
  entry.getData(writable).catch((error: unknown) => fail(error));
  return readable;
}
