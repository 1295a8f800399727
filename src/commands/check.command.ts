import type { Command } from 'commander';
import type { Kind } from '../../modules/formats/index.js';
import { kindOption } from './kind-option.js';

async function check(paths: string[], { kind, json }: { kind: Kind; json?: boolean }): Promise<void> {
  const { buildReport } = await import('../../modules/checks/index.js');
  const { withLocalStaging } = await import('./local-staging.js');
  const { reportText } = await import('../terminal/report-text.js');
  await withLocalStaging(paths, kind, (staging) => {
    const report = buildReport(staging);
    console.log(json ? JSON.stringify(report, null, 2) : reportText(report));
    process.exitCode = report.errors > 0 ? 1 : 0;
  });
}

export function register(program: Command): void {
  program
    .command('check')
    .description('report what is wrong with files, with no server; exits with 1 if there are errors')
    .argument('<file...>', 'a bundle, a folder or loose files')
    .addOption(kindOption())
    .option('--json', 'print the report as JSON')
    .action(check);
}
