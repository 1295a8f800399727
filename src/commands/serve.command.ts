import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';

/** On a large machine V8 lets a heap grow to four times what is live, and a long download leaves garbage enough. */
const HEAP_GROWTH = '--heap-growing-percent=40';
import { stopRequested } from './stop-requested.js';

async function serve(): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const { Settings } = await import('../../modules/settings/index.js');
  const settings = new Settings();
  const { startServer } = await import('../server.js');
  const server = await startServer(settings);
  const stopping = stopRequested();
  // The link is a secret, so it stays out of the log on standard error.
  const invitation = server.setupLink
    ? `\n\nNo admin can sign in yet. Create one with this link, which works once:\n${server.setupLink}\n`
    : '';
  console.log(`Greenroom is listening on ${server.url}${invitation}`);
  await stopping;
  await server.stop();
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('migrate the databases, then serve the pages and the API')
    .action(serve);
}
