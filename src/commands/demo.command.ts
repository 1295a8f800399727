import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';

/** The listeners stay: under npm one Ctrl-C arrives twice, and the second must not cut the clearing up short. */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

async function demo(): Promise<void> {
  const stopping = stopRequested();
  const folder = mkdtempSync(join(tmpdir(), 'greenroom-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  console.error('Setting up the demo. This takes a few seconds.');

  const { furnish, isolatedSettings } = await import('../demo/index.js');
  const { startServer } = await import('../server.js');
  const server = await startServer(isolatedSettings(folder));
  try {
    const tour = await Promise.race([stopping, furnish(server)]);
    if (tour) console.log(tour);
    await stopping;
  } finally {
    await server.stop();
  }
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('try Greenroom on made-up data, in a folder that is deleted afterwards')
    .action(demo);
}
