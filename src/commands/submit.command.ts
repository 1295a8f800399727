import type { Command } from 'commander';
import { serverCommand } from '../client/server-options.js';
import { submissionNumber } from '../terminal/submission-number.js';
import type { SubmitOptions } from '../client/submit.js';
import { kindOption } from './kind-option.js';

export function register(program: Command): void {
  serverCommand(program, 'submit')
    .description('upload files to a server and report their issues; exits with 1 if there are errors')
    .argument('<file...>', 'a bundle, a folder or loose files')
    .option(
      '--replace <id>',
      'add the files to this submission, in place of their namesakes',
      submissionNumber,
    )
    .option('--replace-all', 'with --replace: in place of all its files')
    .option('--review', 'hand it in for review if it has no errors')
    .optionsGroup('Details:')
    .option('--species <name>', 'the common name, such as mouse')
    .option('--population <name>', 'the cross or panel, such as BXD')
    .option('--title <text>', 'the first file’s name, if a new submission is given none')
    .option('--description <text>', 'what the data is')
    // A default would change the kind of a submission whose files are replaced.
    .addOption(kindOption().default(undefined))
    .option('--confidential', 'only you and the curators see the promoted data')
    .option('--assembly <name>', 'for genotypes and expression: the genome that positions in Mb refer to')
    .option('--dataset <name>', 'for genotypes and expression: the new dataset')
    .option('--platform <name>', 'for expression: the array or sequencing method')
    .option('--tissue <name>', 'for expression')
    .option('--study <name>', 'for expression')
    .option('--normalisation <method>', 'for expression, such as RMA')
    .option('--scale <scale>', 'for expression: log2, linear or z-score')
    .action(async (paths: string[], options: SubmitOptions) =>
      (await import('../client/submit.js')).submit(paths, options),
    );
}
