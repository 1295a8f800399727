import { Injectable } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import type { Actor } from '../web/index.js';
import { counted, nameKey } from '../words/index.js';
import { AccountLink, PasswordAttempt, Session, User } from './accounts.entity.js';
import { hashPassword, verifyPassword } from './password.js';
import { digestOf } from './secret.js';

const WINDOW_MS = 15 * 60_000;
/** The tightest limit is on the pair, so that one stranger cannot lock a person out from everywhere. */
const MOST_FAILURES = { pair: 5, account: 50, address: 100 };

/** Whoever knew the old password, or holds an old link, is shut out. */
export async function replacePassword(
  transaction: EntityManager,
  { id, email }: { id: number; email: string },
  passwordHash: string,
): Promise<void> {
  await transaction.update(User, { id }, { passwordHash });
  await transaction.delete(Session, { userId: id });
  await transaction.delete(AccountLink, { userId: id });
  await transaction.delete(PasswordAttempt, { account: digestOf(email) });
}

/** Every guess at a password comes through here, and is counted in the store that all servers share. */
@Injectable()
export class PasswordService {
  constructor(private readonly store: WorkflowStore) {}

  /** Gives the person's id. The refusal is the same whether or not the account exists. */
  async signIn(email: string, password: string, address: string): Promise<number> {
    const user = await this.verify(nameKey(email), password, address);
    if (!user) throw new Refusal('malformed', 'The e-mail address or the password is wrong.');
    if (user.disabledAt === null) return user.id;
    throw new Refusal('conflict', 'This account is disabled. Ask an admin to enable it.');
  }

  async change(actor: Actor, form: { current: string; password: string }, address: string): Promise<void> {
    if (!(await this.verify(actor.email, form.current, address))) {
      throw new Refusal('malformed', 'That is not your current password.', { field: 'current' });
    }
    const passwordHash = await hashPassword(form.password);
    await this.store.transaction((transaction) => replacePassword(transaction, actor, passwordHash));
  }

  private async verify(email: string, password: string, address: string): Promise<User | null> {
    const pair = { account: digestOf(email), address: digestOf(address) };
    await this.countAttempt(pair);
    const user = await this.store.reader.findOneBy(User, { email });
    if (!(await verifyPassword(password, user?.passwordHash))) return null;
    await this.store.transaction((transaction) => transaction.delete(PasswordAttempt, pair));
    return user;
  }

  /** An attempt is written down before it is judged, so that guesses sent together all count. */
  private async countAttempt(pair: { account: string; address: string }): Promise<void> {
    const madeAt = Date.now();
    const { id } = await this.store.transaction(async (transaction) => {
      await transaction.delete(PasswordAttempt, { madeAt: LessThan(madeAt - WINDOW_MS) });
      return transaction.save(transaction.create(PasswordAttempt, { ...pair, madeAt }));
    });
    const limits = [
      [pair, MOST_FAILURES.pair],
      [{ account: pair.account }, MOST_FAILURES.account],
      [{ address: pair.address }, MOST_FAILURES.address],
    ] as const;
    for (const [where, most] of limits) {
      const [blocking] = await this.store.reader.find(PasswordAttempt, {
        where,
        order: { id: 'DESC' },
        skip: most,
        take: 1,
      });
      if (!blocking) continue;
      await this.store.transaction((transaction) => transaction.delete(PasswordAttempt, { id }));
      const retryAfterSeconds = Math.max(1, Math.ceil((blocking.madeAt + WINDOW_MS - madeAt) / 1000));
      const wait = counted(Math.ceil(retryAfterSeconds / 60), 'minute');
      throw new Refusal(
        'throttled',
        `Too many wrong passwords. Try again in ${wait}, or ask an admin for a reset link.`,
        {
          retryAfterSeconds,
        },
      );
    }
  }
}
