import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { Kind } from '../../modules/formats/index.js';
import { kindOption } from './kind-option.js';

async function convert(paths: string[], { kind }: { kind: Kind }): Promise<void> {
  const { unreadIssues } = await import('../../modules/checks/index.js');
  const { stagedTidyRows, tidyText } = await import('../../modules/exports/index.js');
  const { withLocalStaging } = await import('./local-staging.js');
  const { issueText } = await import('./report-text.js');
  await withLocalStaging(paths, kind, async (staging) => {
    const axis = kind === 'genotypes' ? 'marker' : 'trait';
    await pipeline(tidyText(stagedTidyRows(staging, axis)), process.stdout, { end: false });
    const issues = unreadIssues(staging, [axis]);
    for (const issue of issues) console.error(`${issueText(issue)}\n`);
    if (issues.length === 0) return;
    console.error('Not every cell was read, so the output is incomplete.');
    process.exitCode = 1;
  });
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('write the data as it is read; exits with 1 if a cell could not be read')
    .argument('<file...>', 'a bundle, a folder or loose files')
    .addOption(new Option('--to <format>', 'the format to write').choices(['tidy']).makeOptionMandatory())
    .addOption(kindOption())
    .action(convert);
}
