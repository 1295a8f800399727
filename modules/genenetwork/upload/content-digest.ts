import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { InputFile } from '../../formats/index.js';

export interface ContentDigest {
  /** The MD5 of what `md5sum` prints for the files, in byte order of their paths. */
  token: string;
  /** The same with `sha256sum`. */
  sha256: string;
}

/** Line breaks are escaped as `md5sum` does it, so that one name cannot pass for the lines of two files. */
function checksumLine(digest: string, name: string): string {
  const escaped = name.replace(/[\\\n\r]/g, (character) => JSON.stringify(character).slice(1, -1));
  return `${escaped === name ? '' : '\\'}${digest}  ${escaped}\n`;
}

export async function digestContent(files: readonly InputFile[]): Promise<ContentDigest> {
  const [md5Listing, sha256Listing] = [createHash('md5'), createHash('sha256')];
  for (const { name, path } of files.toSorted((a, b) =>
    Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)),
  )) {
    const [md5, sha256] = [createHash('md5'), createHash('sha256')];
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      md5.update(chunk);
      sha256.update(chunk);
    }
    md5Listing.update(checksumLine(md5.digest('hex'), name));
    sha256Listing.update(checksumLine(sha256.digest('hex'), name));
  }
  return { token: md5Listing.digest('hex'), sha256: sha256Listing.digest('hex') };
}
