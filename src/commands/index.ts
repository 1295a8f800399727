import type { Command } from 'commander';
import { register as backupCommand } from './backup.command.js';
import { register as checkCommand } from './check.command.js';
import { register as convertCommand } from './convert.command.js';
import { register as demoCommand } from './demo.command.js';
import { register as exportCommand } from './export.command.js';
import { register as importCatalogCommand } from './import-catalog.command.js';
import { register as issuesCommand } from './issues.command.js';
import { register as restoreCommand } from './restore.command.js';
import { register as runJobCommand } from './run-job.command.js';
import { register as serveCommand } from './serve.command.js';
import { register as statusCommand } from './status.command.js';
import { register as submitCommand } from './submit.command.js';
import { register as tokenCommand } from './token.command.js';
import { register as userCommand } from './user.command.js';
import { register as verifyCommand } from './verify.command.js';
import { register as workerCommand } from './worker.command.js';

/** In the order that the help lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  serveCommand,
  workerCommand,
  demoCommand,
  userCommand,
  tokenCommand,
  checkCommand,
  convertCommand,
  submitCommand,
  statusCommand,
  issuesCommand,
  exportCommand,
  backupCommand,
  importCatalogCommand,
  restoreCommand,
  runJobCommand,
  verifyCommand,
];
