import type { Command } from 'commander';
import { stopRequested } from './stop-requested.js';

async function work(): Promise<void> {
  const { Logger } = await import('@nestjs/common');
  const { prepareDataFolder, Settings } = await import('../../modules/settings/index.js');
  const { JobDispatcher } = await import('../../modules/jobs/index.js');
  const { createContext } = await import('../context.js');
  const settings = new Settings();
  await prepareDataFolder(settings.dataPath());
  const context = await createContext(settings);
  try {
    for (const warning of settings.warnings) Logger.warn(warning, 'Settings');
    const stopped = stopRequested();
    await context.get(JobDispatcher).startWorker();
    console.log('The worker is ready for jobs.');
    await stopped;
  } finally {
    await context.close();
  }
}

export function register(program: Command): void {
  program.command('worker').description('run jobs from Redis (needs REDIS_URL)').action(work);
}
