import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { MAIN } from '../support/cli.js';
import type { Surface } from './surface.js';

/** The commands that the help lists, with their arguments and flags. */
export function cliSurface(command: Command, within?: string) {
  const name = within ? `${within} ${command.name()}` : command.name();
  const input = { within: name, direction: 'input' } as const;
  const surface: Surface = { [name]: { within, direction: 'input' } };
  for (const [at, { required, variadic, argChoices }] of command.registeredArguments.entries()) {
    const types = variadic ? ['value', 'values'] : ['value'];
    surface[`${name} argument ${at + 1}`] = { ...input, required, types, choices: argChoices };
  }
  for (const option of command.options) {
    const types = [
      ...(option.required ? [] : ['switch']),
      ...(option.required || option.optional ? ['value'] : []),
      ...(option.variadic ? ['values'] : []),
    ];
    const required = option.mandatory && option.defaultValue === undefined;
    for (const flag of [option.long, option.short, option.envVar && `$${option.envVar}`]) {
      if (flag) surface[`${name} ${flag}`] = { ...input, required, types, choices: option.argChoices };
    }
  }
  const listed = command.createHelp().visibleCommands(command);
  for (const each of command.commands)
    if (listed.includes(each)) Object.assign(surface, cliSurface(each, name));
  return surface;
}

export async function builtCliSurface() {
  const { COMMANDS } = await import(new URL('src/commands/index.js', pathToFileURL(MAIN)).href);
  const program = new Command('greenroom');
  for (const register of COMMANDS) register(program);
  return cliSurface(program);
}
