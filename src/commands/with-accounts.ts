import type { INestApplicationContext } from '@nestjs/common';
import type * as Accounts from '../../modules/accounts/index.js';
import { commandSettings } from './command-settings.js';

/** Opens the stores for one piece of work on accounts. It needs no server, and migrates a new data folder. */
export async function withAccounts(
  work: (context: INestApplicationContext, accounts: typeof Accounts) => Promise<void>,
): Promise<void> {
  const { prepareDataFolder } = await import('../../modules/settings/index.js');
  const { webFeature } = await import('../../modules/web/index.js');
  const accounts = await import('../../modules/accounts/index.js');
  const { createContext } = await import('../context.js');
  const settings = await commandSettings();
  await prepareDataFolder(settings.dataPath());
  const context = await createContext(settings, [webFeature, accounts.accountsFeature]);
  try {
    await work(context, accounts);
  } finally {
    await context.close();
  }
}
