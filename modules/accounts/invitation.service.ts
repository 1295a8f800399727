import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { type Actor, PublicUrl } from '../web/index.js';
import { counted } from '../words/index.js';
import { readName } from './account-fields.js';
import { createLink, findLink, spendLink } from './account-link.js';
import { AccountLink, toActor, User } from './accounts.entity.js';
import { hashPassword } from './password.js';
import { replacePassword } from './password.service.js';
import { getEnabledUser, insertUser, type NewUser, prepareUser } from './user.service.js';

const INVITATION_DAYS = 7;
const RESET_DAYS = 1;

export interface Invitation {
  user: Actor;
  url: string;
  /** In words, such as `7 days`. */
  lifetime: string;
}

function spent(): Refusal {
  return new Refusal(
    'gone',
    'This link has expired or has been used. Sign in, or ask an admin for a new link.',
  );
}

/** One-time links with which a person chooses a password: their first, or one to replace a forgotten one. */
@Injectable()
export class InvitationService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly publicUrl: PublicUrl,
  ) {}

  async invite({ email, role, name }: NewUser): Promise<Invitation> {
    const user = await prepareUser({ email, role, name });
    return this.store.transaction(async (transaction) =>
      this.issue(transaction, await insertUser(transaction, user)),
    );
  }

  /** Any earlier link stops working. The present password holds until the new link is used. */
  renew(userId: number): Promise<Invitation> {
    return this.store.transaction(async (transaction) =>
      this.issue(transaction, await getEnabledUser(transaction, userId)),
    );
  }

  /** Only looks, because mail scanners open links before people do. */
  async open(secret: string): Promise<{ userId: number; email: string; name: string; isNew: boolean }> {
    const link = await findLink(this.store.reader, secret);
    if (!link?.userId) throw spent();
    const { id, email, name, passwordHash } = await getEnabledUser(this.store.reader, link.userId);
    return { userId: id, email, name: name ?? '', isNew: passwordHash === null };
  }

  async accept(secret: string, form: { name?: string; password: string }): Promise<number> {
    const invited = await this.open(secret);
    const name = readName(form.name ?? invited.name);
    const passwordHash = await hashPassword(form.password);
    await this.store.transaction(async (transaction) => {
      if (!(await spendLink(transaction, secret))) throw spent();
      await transaction.update(User, { id: invited.userId }, { name });
      await replacePassword(transaction, { id: invited.userId, email: invited.email }, passwordHash);
    });
    return invited.userId;
  }

  private async issue(transaction: EntityManager, user: User): Promise<Invitation> {
    const days = user.passwordHash === null ? INVITATION_DAYS : RESET_DAYS;
    await transaction.delete(AccountLink, { userId: user.id });
    const url = this.publicUrl.of(`/invitations/${await createLink(transaction, user.id, days)}`);
    return { user: toActor(user), url, lifetime: counted(days, 'day') };
  }
}
