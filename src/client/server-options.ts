import { type Command, Option } from 'commander';

export interface ServerOptions {
  url?: string;
  token?: string;
  json?: boolean;
}

/** A command that talks to a server. */
export function serverCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .addOption(new Option('--url <url>', 'the server’s address').env('GREENROOM_URL'))
    .addOption(new Option('--token <token>', 'your API token; the variable is safer').env('GREENROOM_TOKEN'))
    .option('--json', 'print the result as JSON');
}
