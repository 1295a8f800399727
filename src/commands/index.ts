import type { Command } from 'commander';
import { register as checkCommand } from './check.command.js';
import { register as convertCommand } from './convert.command.js';
import { register as runJobCommand } from './run-job.command.js';
import { register as serveCommand } from './serve.command.js';
import { register as tokenCommand } from './token.command.js';
import { register as userCommand } from './user.command.js';
import { register as workerCommand } from './worker.command.js';

/** In the order that the help lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  serveCommand,
  workerCommand,
  userCommand,
  tokenCommand,
  checkCommand,
  convertCommand,
  runJobCommand,
];
