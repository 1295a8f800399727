import { scryptSync } from 'node:crypto';
import { expect, it } from '@jest/globals';
import { hashPassword, verifyPassword } from './password.js';

it('salts each hash, and accepts the password however its accents were typed', async () => {
  const [first, second] = await Promise.all([
    hashPassword('caf\u00e9 au lait'),
    hashPassword('caf\u00e9 au lait'),
  ]);
  expect(first).not.toBe(second);
  expect(await verifyPassword('cafe\u0301 au lait', first)).toBe(true);
  expect(await verifyPassword('cafe au lait', first)).toBe(false);
});

it('verifies a hash that was made at another cost', async () => {
  const key = scryptSync('an older password', 'salt', 32, { N: 1024, r: 8, p: 1 }).toString('base64');
  expect(await verifyPassword('an older password', `scrypt$1024$8$1$${btoa('salt')}$${key}`)).toBe(true);
});

it('accepts nothing for an account without a password', async () => {
  expect(await verifyPassword('', null)).toBe(false);
});
