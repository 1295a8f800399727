import type { Command } from 'commander';
import { serverCommand, type ServerOptions } from '../client/server-options.js';
import { submissionNumber } from '../terminal/submission-number.js';

export function register(program: Command): void {
  serverCommand(program, 'issues')
    .description('report a submission’s issues; exits with 1 if there are errors')
    .argument('<id>', 'the submission’s number', submissionNumber)
    .option('--rule <code>', 'list every case of one rule, a line for each')
    .action(async (id: number, options: ServerOptions) =>
      (await import('../client/issues.js')).issues(id, options),
    );
}
