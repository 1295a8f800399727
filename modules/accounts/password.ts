import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Semaphore } from 'async-mutex';
import { Refusal } from '../refusal/index.js';

export const SHORTEST_PASSWORD = 10;
const LONGEST_PASSWORD = 1000;

/** 32 MiB, three times over. Each hash records its own cost, so this can rise without locking anyone out. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
/** Hashing shares Node's four threads with file access, which a rush of sign-ins must not starve. */
const threads = new Semaphore(2);

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return threads.runExclusive(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        const options = { ...cost, maxmem: 256 * cost.N * cost.r };
        scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => {
          if (error) reject(error);
          else resolve(key);
        });
      }),
  );
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < SHORTEST_PASSWORD || password.length > LONGEST_PASSWORD) {
    const bound =
      password.length < SHORTEST_PASSWORD ? `least ${SHORTEST_PASSWORD}` : `most ${LONGEST_PASSWORD}`;
    throw new Refusal('malformed', `Choose a password of at ${bound} characters.`, { field: 'password' });
  }
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that timing does not tell which accounts exist. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  if (!hash) {
    await derive(password, randomBytes(16), COST);
    return false;
  }
  const [, N, r, p, salt = '', key = ''] = hash.split('$');
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  return timingSafeEqual(
    await derive(password, Buffer.from(salt, 'base64'), cost),
    Buffer.from(key, 'base64'),
  );
}
