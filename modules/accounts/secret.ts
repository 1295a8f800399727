import { createHash, randomBytes } from 'node:crypto';

/** 256 random bits, safe in a URL or a cookie. */
export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** What the database keeps in place of a secret. A random secret cannot be guessed, so a fast hash will do. */
export function digestOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
