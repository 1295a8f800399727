import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { PublicUrl } from '../web/index.js';
import { createLink, findLink, spendLink } from './account-link.js';
import { AccountLink } from './accounts.entity.js';
import { adminsWhoCanSignIn, insertUser, prepareUser } from './user.service.js';

const LINK_DAYS = 1;

function spent(): Refusal {
  return new Refusal(
    'gone',
    'This set-up link has expired or has been used. If there is still no admin, restart the server for a new link.',
  );
}

/** Creates the first admin, for whoever can read what the server prints. */
@Injectable()
export class SetupService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly publicUrl: PublicUrl,
  ) {}

  async isNeeded(): Promise<boolean> {
    return (await adminsWhoCanSignIn(this.store.reader)).length === 0;
  }

  async offerLink(): Promise<string | undefined> {
    if (!(await this.isNeeded())) return undefined;
    const secret = await this.store.transaction((transaction) => createLink(transaction, null, LINK_DAYS));
    return this.publicUrl.of(`/setup/${secret}`);
  }

  async open(secret: string): Promise<void> {
    const link = await findLink(this.store.reader, secret);
    if (link?.userId !== null || !(await this.isNeeded())) throw spent();
  }

  async createAdmin(
    secret: string,
    form: { email: string; name?: string; password: string },
  ): Promise<number> {
    await this.open(secret);
    const admin = await prepareUser({ ...form, role: 'admin' });
    return this.store.transaction(async (transaction) => {
      if (!(await spendLink(transaction, secret))) throw spent();
      // Every start of every server has printed a link of its own.
      await transaction.delete(AccountLink, { userId: IsNull() });
      return (await insertUser(transaction, admin)).id;
    });
  }
}
