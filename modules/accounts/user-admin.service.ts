import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import type { Actor } from '../web/index.js';
import { readRole } from './account-fields.js';
import { AccountLink, Session, toActor, User } from './accounts.entity.js';
import { adminsWhoCanSignIn, getUser } from './user.service.js';

export interface ListedUser extends Actor {
  status: 'active' | 'invited' | 'disabled';
  createdAt: number;
}

function toListed(user: User): ListedUser {
  const enabled = user.passwordHash === null ? 'invited' : 'active';
  return {
    ...toActor(user),
    status: user.disabledAt === null ? enabled : 'disabled',
    createdAt: user.createdAt,
  };
}

async function keepAnotherAdmin(transaction: EntityManager, id: number): Promise<void> {
  // This locks every admin's row, so that two admins cannot remove each other at the same moment.
  await transaction.update(User, { role: 'admin' }, { role: 'admin' });
  const { role, disabledAt, email } = await getUser(transaction, id);
  if (role !== 'admin' || disabledAt !== null) return;
  if ((await adminsWhoCanSignIn(transaction)).some((admin) => admin.id !== id)) return;
  throw new Refusal(
    'conflict',
    `${email} is the last admin. First make an admin of someone else who can sign in.`,
  );
}

/** What admins do to other people's accounts. Accounts are never deleted, because history names them. */
@Injectable()
export class UserAdminService {
  constructor(private readonly store: WorkflowStore) {}

  async list(): Promise<ListedUser[]> {
    return (await this.store.reader.find(User, { order: { email: 'ASC' } })).map(toListed);
  }

  async get(id: number): Promise<ListedUser> {
    return toListed(await getUser(this.store.reader, id));
  }

  changeRole(id: number, text: string): Promise<Actor> {
    const role = readRole(text);
    return this.store.transaction(async (transaction) => {
      if (role !== 'admin') await keepAnotherAdmin(transaction, id);
      await transaction.update(User, { id }, { role });
      return toActor(await getUser(transaction, id));
    });
  }

  /** Sessions and links end for good. API tokens stop working until the account is enabled again. */
  disable(id: number): Promise<Actor> {
    return this.store.transaction(async (transaction) => {
      await keepAnotherAdmin(transaction, id);
      await transaction.update(User, { id }, { disabledAt: Date.now() });
      await transaction.delete(Session, { userId: id });
      await transaction.delete(AccountLink, { userId: id });
      return toActor(await getUser(transaction, id));
    });
  }

  enable(id: number): Promise<Actor> {
    return this.store.transaction(async (transaction) => {
      await transaction.update(User, { id }, { disabledAt: null });
      return toActor(await getUser(transaction, id));
    });
  }
}
