import type { Command } from 'commander';
import type { Verdict } from '../../modules/operations/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { counted } from '../../modules/words/index.js';
import { submissionNumber } from '../terminal/submission-number.js';
import { commandSettings } from './command-settings.js';

function describe({ submission, status, rows, problems, differences }: Verdict): string {
  const outcome = {
    intact: `intact (${counted(rows, 'row')})`,
    altered: 'ALTERED',
    retracted: 'retracted, so not checked',
  }[status];
  const places = differences.examples.map(
    ({ table, feature, sample, promoted, found }) =>
      `${table}: ${JSON.stringify(feature)} for ${JSON.stringify(sample)} is ${found ?? 'missing'}, and was ${promoted ?? 'missing'}.`,
  );
  const more = differences.count - places.length;
  const lines = [...problems, ...places, ...(more > 0 ? [`… and ${counted(more, 'other')}.`] : [])];
  return [`Submission ${submission}: ${outcome}`, ...lines].join('\n  ');
}

async function run({ submission, json }: { submission?: number; json?: boolean }): Promise<void> {
  const settings = await commandSettings();
  const { isInstalled, Verifier } = await import('../../modules/operations/index.js');
  // Opening the stores would make new ones, in which there is nothing to find fault with.
  if (!(await isInstalled(settings))) {
    throw new Refusal(
      'absent',
      'There is no installation to verify. Set GREENROOM_DATA_DIR and DATABASE_URL as they are for the server.',
    );
  }
  const context = await (await import('../context.js')).createContext(settings);
  const verdicts: Verdict[] = [];
  try {
    for await (const verdict of context.get(Verifier).verify(submission)) {
      verdicts.push(verdict);
      if (!json) console.log(describe(verdict));
    }
  } finally {
    await context.close();
  }
  const count = (wanted: Verdict['status']): number =>
    verdicts.filter(({ status }) => status === wanted).length;
  const altered = count('altered');
  console.log(
    json
      ? JSON.stringify({ intact: altered === 0, submissions: verdicts }, null, 2)
      : `Checked ${counted(altered + count('intact'), 'promotion')}: ${altered === 0 ? 'none' : altered} altered.`,
  );
  if (altered > 0) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('verify')
    .description('check promoted data against its receipts')
    .option('--submission <id>', 'check only this submission', submissionNumber)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', '\nExit 0: intact; 1: altered; 2: could not run.')
    .action(run);
}
