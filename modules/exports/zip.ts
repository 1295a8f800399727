import { ReadableStream, TransformStream, type TransformStreamDefaultController } from 'node:stream/web';

export interface ZipEntry {
  name: string;
  text: AsyncIterable<string> | Iterable<string>;
}

/** At 26 bytes for the longest number, three layers of this many cells stay under ZIP's 4 GB. */
const MOST_CELLS_WITHOUT_ZIP64 = 50_000_000;

async function* encoded({ text }: ZipEntry): AsyncGenerator<Uint8Array> {
  for await (const chunk of text) yield Buffer.from(chunk);
}

/** Written at the pace of its reader. Older programs cannot open ZIP64, so only data that may need it gets it. */
export async function* zipped(entries: readonly ZipEntry[], cellCount: number): AsyncGenerator<Uint8Array> {
  const { ZipWriter } = await import('@zip.js/zip.js');
  let stream: TransformStreamDefaultController<Uint8Array> | undefined;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (stream = controller),
  });
  const zip = new ZipWriter(writable, { useWebWorkers: false, zip64: cellCount > MOST_CELLS_WITHOUT_ZIP64 });
  const write = async (): Promise<void> => {
    for (const entry of entries) await zip.add(entry.name, ReadableStream.from(encoded(entry)));
    await zip.close();
  };
  const written = write().catch((error: unknown) => stream?.error(error));
  try {
    yield* readable;
  } finally {
    await written;
  }
}
