import type { Command } from 'commander';
import { jsonPrinter, listenerFor, print, textPrinter } from '../terminal/import-report.js';
import { commandSettings } from './command-settings.js';

interface Options {
  dryRun?: boolean;
  json?: boolean;
  assembly?: string[];
}

async function run(url: string, { dryRun = false, json, assembly = [] }: Options): Promise<void> {
  const settings = await commandSettings();
  const { importCatalog } = await import('../../modules/genenetwork/index.js');
  const printer = json ? jsonPrinter(dryRun) : textPrinter(dryRun);
  const request = { url, password: process.env.MYSQL_PWD, dryRun, assemblies: assembly };
  const counts = await importCatalog(settings, request, listenerFor(printer));
  await print(printer.ending(counts));
  if (Object.values(counts).some(({ unplaced }) => unplaced > 0)) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('import-catalog')
    .description('read the catalog of a classic GeneNetwork database into this one')
    .argument('<url>', 'mysql://USER:PASSWORD@HOST/DATABASE; the password may be in MYSQL_PWD instead')
    .option(
      '--assembly <species=name>',
      'the assembly that a species’ positions are on, such as mouse=GRCm38; once for each species',
      (choice: string, earlier: string[] | undefined) => [...(earlier ?? []), choice],
    )
    .option('--dry-run', 'report what would happen, and write nothing')
    .option('--json', 'print the report as JSON')
    .addHelpText('after', '\nExit codes: 0 every row was placed, 1 some were not, 2 it could not finish.')
    .action(run);
}
