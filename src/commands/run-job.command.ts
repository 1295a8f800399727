import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('run-job', { hidden: true })
    .description('run the jobs that standard input names; a server or worker starts this')
    .action(async () => {
      const { Settings } = await import('../../modules/settings/index.js');
      const { runJobs } = await import('../../modules/jobs/index.js');
      const { createContext } = await import('../context.js');
      await runJobs(() => createContext(new Settings()));
    });
}
