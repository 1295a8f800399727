import type { Command } from 'commander';
import type { DownloadOptions } from '../client/export.js';
import { serverCommand } from '../client/server-options.js';
import { submissionNumber } from '../terminal/submission-number.js';
import { formatOption, withOutputOptions } from '../terminal/output.js';

export function register(program: Command): void {
  const command = serverCommand(program, 'export')
    .description('download a submission’s data, fixes applied; exits with 1 if it still has errors')
    .argument('<id>', 'the submission’s number', submissionNumber)
    .addOption(formatOption('--format').default('tidy'));
  withOutputOptions(command).action(async (id: number, options: DownloadOptions) =>
    (await import('../client/export.js')).download(id, options),
  );
}
