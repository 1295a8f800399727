import { type EntityManager, LessThan, MoreThan } from 'typeorm';
import { AccountLink } from './accounts.entity.js';
import { digestOf, newSecret } from './secret.js';

export async function createLink(
  transaction: EntityManager,
  userId: number | null,
  days: number,
): Promise<string> {
  const secret = newSecret();
  const now = Date.now();
  await transaction.delete(AccountLink, { expiresAt: LessThan(now) });
  await transaction.insert(AccountLink, {
    digest: digestOf(secret),
    userId,
    expiresAt: now + days * 86_400_000,
  });
  return secret;
}

export function findLink(manager: EntityManager, secret: string): Promise<AccountLink | null> {
  return manager.findOneBy(AccountLink, { digest: digestOf(secret), expiresAt: MoreThan(Date.now()) });
}

/** Of several requests that race for one link, this is true for exactly one. */
export async function spendLink(transaction: EntityManager, secret: string): Promise<boolean> {
  const { affected } = await transaction.delete(AccountLink, { digest: digestOf(secret) });
  return affected === 1;
}
