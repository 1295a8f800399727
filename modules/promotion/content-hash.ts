import { createHash } from 'node:crypto';

/** The exclusive or of each record's SHA-256, so that it does not depend on the order of reading. */
export class ContentHash {
  private readonly bytes = Buffer.alloc(32);

  /** No two records have the same label. */
  add(label: string, content: string | Float64Array): void {
    const hash = createHash('sha256').update(`${label}\n`).update(content).digest();
    for (let at = 0; at < 32; at += 4) {
      this.bytes.writeInt32LE(this.bytes.readInt32LE(at) ^ hash.readInt32LE(at), at);
    }
  }

  toString(): string {
    return this.bytes.toString('hex');
  }
}
