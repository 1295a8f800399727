import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { withAccounts } from './with-accounts.js';

interface AddOptions {
  role: string;
  name?: string;
  passwordStdin?: boolean;
}

async function add(email: string, { role, name, passwordStdin }: AddOptions): Promise<void> {
  const password = passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, '') : undefined;
  await withAccounts(async (context, { InvitationService, UserService }) => {
    if (password !== undefined) {
      const user = await context.get(UserService).add({ email, role, name, password });
      console.error(`Added ${user.email} as ${user.role}.`);
      return;
    }
    const { user, url, lifetime } = await context.get(InvitationService).invite({ email, role, name });
    console.error(
      `Added ${user.email} as ${user.role}. This link sets their password, once, within ${lifetime}:`,
    );
    console.log(url);
  });
}

function reset(email: string): Promise<void> {
  return withAccounts(async (context, { InvitationService, UserService }) => {
    const { id } = await context.get(UserService).getByEmail(email);
    const { user, url, lifetime } = await context.get(InvitationService).renew(id);
    console.error(`This link sets the password of ${user.email}, once, within ${lifetime}:`);
    console.log(url);
  });
}

export function register(program: Command): void {
  const user = program.command('user').description('add people and reset their passwords');
  user
    .command('add')
    .description('add a person, and print a link with which they choose a password')
    .argument('<email>')
    .requiredOption('--role <role>', 'submitter, curator, analyst or admin')
    .option('--name <name>', 'the name that others see')
    .option('--password-stdin', 'read the password from standard input, and print no link')
    .action(add);
  user
    .command('reset')
    .description('print a link with which a person chooses a new password')
    .argument('<email>')
    .action(reset);
}
