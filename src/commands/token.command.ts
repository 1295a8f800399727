import type { Command } from 'commander';
import { withAccounts } from './with-accounts.js';

function create(email: string, { name }: { name: string }): Promise<void> {
  return withAccounts(async (context, { TokenService, UserService }) => {
    const user = await context.get(UserService).getByEmail(email);
    console.log(await context.get(TokenService).create(user.id, name));
  });
}

export function register(program: Command): void {
  program
    .command('token')
    .description('make API tokens')
    .command('create')
    .description('print a new API token that acts as this person')
    .argument('<email>')
    .option('--name <name>', 'what the account page calls the token', 'Command line')
    .action(create);
}
