import { realpath } from 'node:fs/promises';
import { parse } from 'node:path';
import type { Command } from 'commander';
import type { ExportFile, ExportFormatName, ExportOptions } from '../../modules/exports/index.js';
import type { Kind } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import type { Axis, Staging } from '../../modules/staging/index.js';
import { kindOption } from './kind-option.js';
import { formatOption, refuseBinaryOnTerminal, withOutputOptions, writeOutput } from '../terminal/output.js';

interface ConvertOptions extends ExportOptions {
  to: ExportFormatName;
  kind: Kind;
  output?: string;
}

async function refuseToOverwrite(paths: readonly string[], output: string): Promise<void> {
  const { inputFiles } = await import('../terminal/input-files.js');
  const target = await realpath(output).catch(() => undefined);
  for (const { path } of target === undefined ? [] : await inputFiles(paths)) {
    if ((await realpath(path)) === target)
      throw new Refusal('malformed', `${output} is one of the files to convert. Choose another --output.`);
  }
}

/** Prints any caveats too. Says whether a cell was left unread. */
async function reportUnread(staging: Staging, axes: readonly Axis[]): Promise<boolean> {
  const { readingCaveats, unreadIssues } = await import('../../modules/checks/index.js');
  const { issueText } = await import('../terminal/report-text.js');
  const issues = unreadIssues(staging, axes);
  const caveats = readingCaveats(staging).filter(({ rule }) => !issues.some((issue) => issue.rule === rule));
  for (const issue of [...caveats, ...issues]) console.error(`${issueText(issue)}\n`);
  if (issues.length > 0) process.exitCode = 1;
  return issues.length > 0;
}

async function convert(
  paths: string[],
  { to: format, kind, output, part, layer }: ConvertOptions,
): Promise<void> {
  const { prepareExport, stagedSource } = await import('../../modules/exports/index.js');
  const { withLocalStaging } = await import('./local-staging.js');
  if (output !== undefined) await refuseToOverwrite(paths, output);
  else await refuseBinaryOnTerminal(format);
  await withLocalStaging(paths, kind, async (staging, scratchDir) => {
    const source = stagedSource(staging, { name: parse(output ?? paths[0] ?? '').name });
    let file: ExportFile;
    try {
      file = await prepareExport(source, { format, part, layer }, scratchDir);
    } catch (error) {
      // The data may seem to be absent only because its file could not be read.
      const unfit = error instanceof Refusal && error.reason === 'conflict';
      if (
        !unfit ||
        !(await reportUnread(staging, [kind === 'genotypes' || format === 'geno' ? 'marker' : 'trait']))
      )
        throw error;
      console.error(error.message);
      return;
    }
    await writeOutput(file.chunks, output);
    for (const note of file.notes) console.error(note);
    if (await reportUnread(staging, file.axes))
      console.error('Not every cell was read, so the output is incomplete.');
  });
}

export function register(program: Command): void {
  const command = program
    .command('convert')
    .description('write the data as it is read; exits with 1 if a cell could not be read')
    .argument('<file...>', 'a bundle, a folder or loose files')
    .addOption(formatOption('--to').makeOptionMandatory())
    .addOption(kindOption());
  withOutputOptions(command).action(convert);
}
