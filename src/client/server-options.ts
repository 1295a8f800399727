import { type Command, InvalidArgumentError, Option } from 'commander';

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

export function submissionNumber(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the submission’s number, which “greenroom status” lists.');
}
