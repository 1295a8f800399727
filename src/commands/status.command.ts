import type { Command } from 'commander';
import { serverCommand, type ServerOptions } from '../client/server-options.js';
import { submissionNumber } from '../terminal/submission-number.js';

export function register(program: Command): void {
  serverCommand(program, 'status')
    .description('say where a submission stands, or list yours; exits with 1 if the one has errors')
    .argument('[id]', 'the submission’s number', submissionNumber)
    .option('--no-wait', 'answer at once, even if a job is at work on it')
    .action(async (id: number | undefined, options: ServerOptions & { wait: boolean }) =>
      (await import('../client/status.js')).status(id, options),
    );
}
