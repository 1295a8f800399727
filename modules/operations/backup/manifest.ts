import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { Refusal } from '../../refusal/index.js';
import { listed } from '../../words/index.js';

const MANIFEST = 'manifest.json';
const FORMAT = 1;

const staysInside = (path: string): boolean =>
  path.split('/').every((part) => !['', '.', '..'].includes(part));

const manifestSchema = z.object({
  takenAt: z.iso.datetime(),
  database: z.enum(['sqlite', 'mariadb']),
  files: z.array(z.object({ path: z.string().refine(staysInside), bytes: z.number(), sha256: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;
export type Entry = Manifest['files'][number];

/** So that a manifest which has lost an entry is noticed too. */
function checksumOf(manifest: Manifest): string {
  return createHash('sha256')
    .update(JSON.stringify(manifestSchema.parse(manifest)))
    .digest('hex');
}

export async function entryOf(folder: string, path: string): Promise<Entry> {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of createReadStream(join(folder, path)) as AsyncIterable<Buffer>) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { path, bytes, sha256: hash.digest('hex') };
}

export function writeManifest(folder: string, manifest: Manifest): Promise<void> {
  const text = JSON.stringify({ format: FORMAT, checksum: checksumOf(manifest), ...manifest }, null, 2);
  return writeFile(join(folder, MANIFEST), `${text}\n`, { flush: true });
}

function damaged(folder: string, how: string): Refusal {
  return new Refusal(
    'malformed',
    `The backup in ${folder} is damaged: ${how}. Nothing was restored. Use another copy.`,
  );
}

export async function readManifest(folder: string): Promise<Manifest> {
  const text = await readFile(join(folder, MANIFEST), 'utf8').catch((error: unknown) => {
    throw new Refusal(
      'absent',
      `Cannot read ${join(folder, MANIFEST)} (${(error as NodeJS.ErrnoException).code}). Name the folder of a backup that finished.`,
    );
  });
  let written: { format?: number; checksum?: string };
  try {
    written = Object(JSON.parse(text)) as typeof written;
  } catch {
    throw damaged(folder, `${MANIFEST} is not JSON`);
  }
  if ((written.format ?? 0) > FORMAT)
    throw new Refusal('malformed', 'A newer Greenroom made this backup. Upgrade Greenroom to restore it.');
  const { data: manifest } = manifestSchema.safeParse(written);
  if (!manifest || checksumOf(manifest) !== written.checksum)
    throw damaged(folder, `${MANIFEST} has changed`);
  return manifest;
}

export async function requireIntact(folder: string, { files }: Manifest): Promise<void> {
  const faults: string[] = [];
  for (const { path, sha256 } of files) {
    const found = await entryOf(folder, path).catch(() => undefined);
    if (found?.sha256 !== sha256)
      faults.push(`${path} ${found ? 'has changed' : 'is missing or unreadable'}`);
  }
  if (faults.length > 0) throw damaged(folder, listed(faults));
}
