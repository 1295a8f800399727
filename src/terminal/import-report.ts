import { once } from 'node:events';
import type { Finding, ImportCounts, ImportListener } from '../../modules/genenetwork/index.js';
import { formatCount } from '../../modules/words/index.js';

const PROGRESS_EVERY_MS = 2000;

/** Findings are printed as they come, since there may be millions. */
interface Printer {
  finding(finding: Finding): string;
  ending(counts: ImportCounts): string;
}

export function jsonPrinter(dryRun: boolean): Printer {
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

export function textPrinter(dryRun: boolean): Printer {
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

export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function listenerFor(printer: Printer): ImportListener {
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
