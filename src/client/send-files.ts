import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { InputFile } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { counted } from '../../modules/words/index.js';
import { Progress } from './progress.js';
import type { Server } from './server.js';

export type Fields = Record<string, string | number | boolean | undefined>;

/** Posts files and fields as one multipart request, straight from the disk. */
export async function sendFiles<Reply>(
  server: Server,
  path: string,
  fields: Fields,
  files: readonly InputFile[],
): Promise<Reply> {
  const boundary = randomUUID();
  const head = (disposition: string): string =>
    `\r\n--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
  const parts: (Buffer | { file: InputFile; length: number })[] = Object.entries(fields).flatMap(
    ([name, value]) => (value === undefined ? [] : [Buffer.from(head(`name="${name}"`) + String(value))]),
  );
  for (const file of files) {
    const name = Buffer.from(file.name).toString('hex').replace(/../g, '%$&');
    parts.push(Buffer.from(head(`name="files"; filename*=UTF-8''${name}`)), {
      file,
      length: (await stat(file.path)).size,
    });
  }
  parts.push(Buffer.from(`\r\n--${boundary}--\r\n`));
  const bytes = parts.reduce((sum, { length }) => sum + length, 0);

  async function* chunks(progress: Progress): AsyncGenerator<Buffer> {
    let sent = 0;
    for (const part of parts) {
      for await (const chunk of 'file' in part ? exactly(part.file, part.length) : [part]) {
        yield chunk;
        progress.show(`Sending ${counted(files.length, 'file')}`, (sent += chunk.length) / bytes);
      }
    }
  }
  const type = `multipart/form-data; boundary=${boundary}`;
  return Progress.during((progress) => server.json('POST', path, { type, bytes, chunks: chunks(progress) }));
}

async function* exactly({ path }: InputFile, length: number): AsyncGenerator<Buffer> {
  let left = length;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    if ((left -= chunk.length) < 0) break;
    yield chunk;
  }
  if (left !== 0)
    throw new Refusal(
      'conflict',
      `${path} changed while it was being sent, or is a pipe. Save it, and try again.`,
    );
}
