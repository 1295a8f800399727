import { once } from 'node:events';
import type { Command } from 'commander';
import type { Finding, ImportCounts, ImportListener } from '../../modules/genenetwork/index.js';
import { formatCount } from '../../modules/words/index.js';

const PROGRESS_EVERY_MS = 2000;

interface Options {
  dryRun?: boolean;
  json?: boolean;
  assembly?: string[];
}

/** Findings are printed as they come, since there may be millions. */
interface Printer {
  finding(finding: Finding): string;
  ending(counts: ImportCounts): string;
}

function jsonPrinter(dryRun: boolean): Printer {
  let opening = `{"dryRun":${dryRun},"findings":[`;
  return {
    finding(finding): string {
      const text = `${opening || ','}\n${JSON.stringify(finding)}`;
      opening = '';
      return text;
    },
    ending: (counts) => `${opening}\n],"counts":${JSON.stringify(counts)}}\n`,
  };
}

function textPrinter(dryRun: boolean): Printer {
  const line = (label: string, cells: string[]): string =>
    `${label.padEnd(12)}${cells.map((cell) => cell.padStart(15)).join('')}\n`;
  return {
    finding({ type, table, classicId, name, message }): string {
      const row = [table, classicId, name && `“${name}”`].filter((part) => part !== null).join(' ');
      // The classic database's text must not break the line, or drive the terminal.
      return `${`${type === 'note' ? 'Note' : 'Not placed'}: ${row}. ${message}`.replace(/\p{Cc}/gu, '\uFFFD')}\n`;
    },
    ending: (counts) =>
      [
        '\n',
        line('', [dryRun ? 'to add' : 'added', 'already there', 'not placed']),
        ...Object.entries(counts).map(([subject, { added, present, unplaced }]) =>
          line(subject.replace('Sets', ' sets'), [added, present, unplaced].map(formatCount)),
        ),
        dryRun ? '\nThis was a dry run: nothing was written.\n' : '',
      ].join(''),
  };
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

function listenerFor(printer: Printer): ImportListener {
  let quietUntil = 0;
  return {
    findings: (findings) => print(findings.map((finding) => printer.finding(finding)).join('')),
    progress(table, done, total): void {
      if (done < total && performance.now() < quietUntil) return;
      quietUntil = done < total ? performance.now() + PROGRESS_EVERY_MS : 0;
      console.error(`${table}: ${formatCount(done)} of ${formatCount(total)} rows`);
    },
  };
}

async function run(url: string, { dryRun = false, json, assembly = [] }: Options): Promise<void> {
  const { Settings } = await import('../../modules/settings/index.js');
  const { importCatalog } = await import('../../modules/genenetwork/index.js');
  const printer = json ? jsonPrinter(dryRun) : textPrinter(dryRun);
  const request = { url, password: process.env.MYSQL_PWD, dryRun, assemblies: assembly };
  const counts = await importCatalog(new Settings(), request, listenerFor(printer));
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
