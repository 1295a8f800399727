import { Injectable } from '@nestjs/common';
import { type EntityManager, In, IsNull, Not } from 'typeorm';
import { isDuplicateKey, WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import type { Actor, UserRole } from '../web/index.js';
import { nameKey, quoted } from '../words/index.js';
import { readEmail, readName, readRole } from './account-fields.js';
import { toActor, User } from './accounts.entity.js';
import { hashPassword } from './password.js';

/** As typed: nothing here has been checked yet. */
export interface NewUser {
  email: string;
  role: string;
  name?: string;
  password?: string;
}

/** Checks and hashes, which is too slow to do inside a transaction. */
export async function prepareUser({ email, role, name, password }: NewUser): Promise<Omit<User, 'id'>> {
  return {
    email: readEmail(email),
    role: readRole(role),
    name: readName(name),
    passwordHash: password === undefined ? null : await hashPassword(password),
    createdAt: Date.now(),
    disabledAt: null,
  };
}

export async function insertUser(transaction: EntityManager, user: Omit<User, 'id'>): Promise<User> {
  await transaction.insert(User, { ...user }).catch((error: unknown) => {
    if (!isDuplicateKey(error)) throw error;
    throw new Refusal('conflict', `${user.email} already has an account.`, { field: 'email' });
  });
  return transaction.findOneByOrFail(User, { email: user.email });
}

export async function getUser(manager: EntityManager, id: number): Promise<User> {
  const user = await manager.findOneBy(User, { id });
  if (!user) throw new Refusal('absent', 'There is no such person.');
  return user;
}

export async function getEnabledUser(manager: EntityManager, id: number): Promise<User> {
  const user = await getUser(manager, id);
  if (user.disabledAt === null) return user;
  throw new Refusal('conflict', `The account of ${user.email} is disabled. An admin must enable it first.`);
}

export function adminsWhoCanSignIn(manager: EntityManager): Promise<User[]> {
  return manager.findBy(User, { role: 'admin', disabledAt: IsNull(), passwordHash: Not(IsNull()) });
}

@Injectable()
export class UserService {
  constructor(private readonly store: WorkflowStore) {}

  /** Finds disabled people too, since what they did still bears their name. */
  async find(id: number): Promise<Actor | undefined> {
    const user = await this.store.reader.findOneBy(User, { id });
    return user ? toActor(user) : undefined;
  }

  async findByEmail(email: string): Promise<Actor | undefined> {
    const user = await this.store.reader.findOneBy(User, { email: nameKey(email) });
    return user ? toActor(user) : undefined;
  }

  async getByEmail(email: string): Promise<Actor> {
    const actor = await this.findByEmail(email);
    if (actor) return actor;
    throw new Refusal('absent', `Nobody has the address ${quoted(email)}. Check it, or add them first.`);
  }

  async names(ids: Iterable<number>): Promise<Map<number, string>> {
    const users = await this.store.reader.findBy(User, { id: In([...new Set(ids)]) });
    return new Map(users.map((user) => [user.id, toActor(user).name]));
  }

  /** Leaves out disabled people. */
  async withRoles(roles: readonly UserRole[]): Promise<Actor[]> {
    const where = { role: In([...roles]), disabledAt: IsNull() };
    return (await this.store.reader.find(User, { where, order: { email: 'ASC' } })).map(toActor);
  }

  async add(fields: NewUser): Promise<Actor> {
    const user = await prepareUser(fields);
    return toActor(await this.store.transaction((transaction) => insertUser(transaction, user)));
  }

  async rename(id: number, name: string): Promise<void> {
    await this.store.transaction((transaction) => transaction.update(User, { id }, { name: readName(name) }));
  }
}
