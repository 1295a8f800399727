import type { Command } from 'commander';
import { stopRequested } from './stop-requested.js';

async function serve(): Promise<void> {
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
