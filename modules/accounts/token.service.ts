import { Injectable, Logger } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import type { Actor } from '../web/index.js';
import { readName } from './account-fields.js';
import { ApiToken, toActor, User } from './accounts.entity.js';
import { digestOf, newSecret } from './secret.js';
import { getEnabledUser } from './user.service.js';

/** Use is recorded this coarsely, so that a script's reads are not all writes. */
const USE_PRECISION_MS = 10 * 60_000;

@Injectable()
export class TokenService {
  private readonly logger = new Logger(TokenService.name);

  constructor(private readonly store: WorkflowStore) {}

  /** Gives the token, which cannot be seen again. */
  async create(userId: number, label: string): Promise<string> {
    const name = readName(label, 'tokenName');
    if (!name) {
      throw new Refusal('malformed', 'Name the token after what will use it.', { field: 'tokenName' });
    }
    const token = `gr_${newSecret()}`;
    await this.store.transaction(async (transaction) => {
      await getEnabledUser(transaction, userId);
      const row = { userId, name, digest: digestOf(token), ending: token.slice(-4), createdAt: Date.now() };
      await transaction.insert(ApiToken, row);
    });
    return token;
  }

  list(userId: number): Promise<ApiToken[]> {
    return this.store.reader.find(ApiToken, { where: { userId }, order: { id: 'DESC' } });
  }

  async revoke(userId: number, id: number): Promise<void> {
    const { affected } = await this.store.transaction((transaction) =>
      transaction.delete(ApiToken, { id, userId }),
    );
    if (!affected) throw new Refusal('absent', 'You have no such token. It may have been revoked already.');
  }

  async authenticate(token: string): Promise<Actor> {
    const { reader } = this.store;
    const found = await reader.findOneBy(ApiToken, { digest: digestOf(token) });
    const user = found && (await reader.findOneBy(User, { id: found.userId, disabledAt: IsNull() }));
    if (!user) {
      throw new Refusal(
        'unauthenticated',
        'This API token is unknown or revoked, or its account is disabled. Create a token on your account page.',
      );
    }
    const usedAt = Date.now();
    if (usedAt - (found.usedAt ?? 0) > USE_PRECISION_MS) {
      // A full disk must not keep anyone from reading.
      await this.store
        .transaction((transaction) => transaction.update(ApiToken, { id: found.id }, { usedAt }))
        .catch((error: unknown) =>
          this.logger.warn({ msg: 'Could not record the use of a token', err: error }),
        );
    }
    return toActor(user);
  }
}
