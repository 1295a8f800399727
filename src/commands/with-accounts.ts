import type { INestApplicationContext } from '@nestjs/common';
import type * as Accounts from '../../modules/accounts/index.js';

/** Opens the stores for one piece of work on accounts. It needs no server, and migrates a new data folder. */
export async function withAccounts(
  work: (context: INestApplicationContext, accounts: typeof Accounts) => Promise<void>,
): Promise<void> {
  const { Settings } = await import('../../modules/settings/index.js');
  const { webFeature } = await import('../../modules/web/index.js');
  const accounts = await import('../../modules/accounts/index.js');
  const { createContext } = await import('../context.js');
  const context = await createContext(new Settings(), [webFeature, accounts.accountsFeature]);
  try {
    await work(context, accounts);
  } finally {
    await context.close();
  }
}
