import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('run-job <id> <attempt>', { hidden: true })
    .description('run one attempt at a job; a server or worker starts this')
    .action(async (id: string, attempt: string) => {
      const { Settings } = await import('../../modules/settings/index.js');
      const { runJob } = await import('../../modules/jobs/index.js');
      const { createContext } = await import('../context.js');
      await runJob({ id: Number(id), attempt: Number(attempt) }, () => createContext(new Settings()));
    });
}
