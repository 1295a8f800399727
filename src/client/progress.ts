import { printable } from '../terminal/printable.js';

/** One line that is rewritten on a terminal. In a log it is a line for each activity, and each tenth. */
export class Progress {
  private shown = '';

  show(activity: string, fraction?: number): void {
    const { isTTY, columns } = process.stderr;
    const step = isTTY ? 1 : 10;
    const percent = fraction === undefined ? '' : ` ${Math.floor((100 * fraction) / step) * step}%`;
    const line = printable(activity) + percent;
    if (line === this.shown) return;
    this.shown = line;
    process.stderr.write(isTTY ? `\r\x1b[K${line.slice(0, (columns || 80) - 1)}` : `${line}\n`);
  }

  /** Takes the line away again when `work` ends. */
  static async during<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
    const progress = new Progress();
    try {
      return await work(progress);
    } finally {
      if (progress.shown && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    }
  }
}
