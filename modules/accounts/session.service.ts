import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { IsNull, LessThan, MoreThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { type Actor, Cookies } from '../web/index.js';
import { Session, toActor, User } from './accounts.entity.js';
import { digestOf, newSecret } from './secret.js';

const COOKIE = 'session';
export const SESSION_MS = 14 * 86_400_000;

/** The cookie is only a random secret. Who it stands for, and until when, is in the workflow store. */
@Injectable()
export class SessionService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly cookies: Cookies,
  ) {}

  secretOf(request: Request): string | undefined {
    return this.cookies.get(request, COOKIE);
  }

  async actorOf(request: Request): Promise<Actor | undefined> {
    const secret = this.secretOf(request);
    if (!secret) return undefined;
    const { reader } = this.store;
    const session = await reader.findOneBy(Session, {
      digest: digestOf(secret),
      expiresAt: MoreThan(Date.now()),
    });
    const user = session && (await reader.findOneBy(User, { id: session.userId, disabledAt: IsNull() }));
    return user ? toActor(user) : undefined;
  }

  /** Always with a new secret, so that one planted beforehand is worth nothing. */
  async start(response: Response, userId: number): Promise<void> {
    const secret = newSecret();
    const now = Date.now();
    await this.forget(response.req);
    await this.store.transaction(async (transaction) => {
      await transaction.delete(Session, { expiresAt: LessThan(now) });
      await transaction.insert(Session, { digest: digestOf(secret), userId, expiresAt: now + SESSION_MS });
    });
    this.cookies.set(response, COOKIE, secret, SESSION_MS);
  }

  async end(response: Response): Promise<void> {
    await this.forget(response.req);
    this.cookies.clear(response, COOKIE);
  }

  private async forget(request: Request): Promise<void> {
    const secret = this.secretOf(request);
    if (!secret) return;
    await this.store.transaction((transaction) => transaction.delete(Session, { digest: digestOf(secret) }));
  }
}
