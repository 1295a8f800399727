import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { ExportFile, ExportFormatName } from '../../modules/exports/index.js';
import { Refusal } from '../../modules/refusal/index.js';

/** Named here so that `--help` need not load the writers. The type keeps the list complete. */
const FORMATS = {
  tidy: 'a row for each value',
  csv: 'one wide table',
  rqtl2: 'a ZIP for R/qtl2',
  geno: 'for GeneNetwork',
  bimbam: 'a ZIP for GEMMA',
  sqlite: 'plain tables',
} satisfies Record<ExportFormatName, string>;

export function formatOption(flag: string): Option {
  return new Option(`${flag} <format>`, 'the format to write').choices(Object.keys(FORMATS));
}

export function withOutputOptions(command: Command): Command {
  const formats = Object.entries(FORMATS).map(([name, about]) => `  ${name.padEnd(8)}${about}`);
  return command
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .addOption(
      new Option('--part <part>', 'for tidy and csv: the table to write').choices([
        'traits',
        'genotypes',
        'samples',
      ]),
    )
    .addOption(
      new Option('--layer <layer>', 'for csv: values, standard errors or counts').choices([
        'value',
        'se',
        'n',
      ]),
    )
    .addHelpText('after', ['', 'Formats:', ...formats].join('\n'));
}

export async function refuseBinaryOnTerminal(format: ExportFormatName): Promise<void> {
  if (!process.stdout.isTTY) return;
  const { EXPORT_FORMATS } = await import('../../modules/exports/index.js');
  if (!EXPORT_FORMATS[format].binary) return;
  throw new Refusal(
    'malformed',
    `The format ${format} is not text. Give --output FILE, or redirect the output.`,
  );
}

export async function writeOutput(chunks: ExportFile['chunks'], output: string | undefined): Promise<void> {
  if (output === undefined) return pipeline(chunks, process.stdout, { end: false });
  const file = await open(output, 'w').catch((error: unknown) => {
    const cause =
      (error as NodeJS.ErrnoException).code === 'ENOENT'
        ? 'its folder does not exist'
        : 'it is not a file that you may write';
    throw new Refusal('malformed', `Cannot write ${output}: ${cause}.`);
  });
  await pipeline(chunks, file.createWriteStream());
}
