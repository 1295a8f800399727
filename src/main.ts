#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { Refusal } from '../modules/refusal/index.js';
import { COMMANDS } from './commands/index.js';

/** Exit code 1 is kept for "the data has errors". */
const COULD_NOT_RUN = 2;

const { version, description } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
) as { version: string; description: string };

const program = new Command('greenroom')
  .description(description)
  .version(version)
  .showHelpAfterError('Add --help to see how it is used.')
  .exitOverride();
for (const register of COMMANDS) register(program);

// A reader such as `head` may stop listening before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : COULD_NOT_RUN);
  console.error(error instanceof Refusal ? error.message : error);
  // A start that failed half-way may have left connections open, which would keep the process alive.
  process.stdout.write('', () => process.exit(COULD_NOT_RUN));
}
