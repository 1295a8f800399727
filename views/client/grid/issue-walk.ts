import { type IssueMark, MOST_CELLS, type Position } from './model.js';
import { announce } from './notices.js';
import type { Workbench } from './workbench.js';

/** Moves to the next or previous cell with an issue that passes the filter, in the order shown, and round the end. */
export class IssueWalk {
  private flagged: { key: string; ids: Set<number> } | undefined;
  private walking = Promise.resolve();

  constructor(private readonly bench: Workbench) {}

  /** Quick presses each take one step. */
  step(direction: 1 | -1): Promise<void> {
    const stepped = this.walking.then(() => this.walk(direction));
    this.walking = stepped.catch(() => undefined);
    return stepped;
  }

  private async walk(direction: 1 | -1): Promise<void> {
    const { bench } = this;
    bench.table.finishEditing();
    await bench.queue.idle();
    const { sheet, selection } = bench;
    const { ids } = sheet.rows;
    const flagged = await this.flaggedIds();
    const outside = direction > 0 ? { row: 0, column: -1 } : { row: ids.length - 1, column: Infinity };
    const from: Position = selection.active ? selection.cursor : outside;
    for (let moved = 0; moved <= ids.length; moved++) {
      const row = (from.row + direction * moved + ids.length) % ids.length;
      const id = ids[row];
      if (id === undefined || !flagged.has(id)) continue;
      const columns = await this.columnsWithIssues(id);
      if (bench.sheet !== sheet) return;
      const ahead = columns.filter((column) => moved > 0 || (column - from.column) * direction > 0);
      const column = ahead.at(direction > 0 ? 0 : -1);
      if (column === undefined) continue;
      const wrapped = moved > 0 && (row - from.row) * direction <= 0;
      announce(wrapped ? `Went round to the ${direction > 0 ? 'first' : 'last'} issue` : '');
      bench.table.goTo({ row, column });
      return;
    }
    announce('No issues in these rows');
  }

  private async flaggedIds(): Promise<Set<number>> {
    const { server, revision } = this.bench;
    const { sheet, rule, severity = 'any' } = this.bench.sheet.view;
    const key = JSON.stringify([revision, sheet, rule, severity]);
    if (this.flagged?.key !== key)
      this.flagged = { key, ids: new Set((await server.rows({ sheet, rule, severity })).ids) };
    return this.flagged.ids;
  }

  private async columnsWithIssues(id: number): Promise<number[]> {
    const { server, sheet, status } = this.bench;
    const { rule, severity = 'any' } = sheet.view;
    const passes = (issue: IssueMark): boolean =>
      (rule ?? issue.rule) === issue.rule &&
      (severity === 'any' ||
        status.rules.some((each) => each.code === issue.rule && each.severity === severity));
    const columns = sheet.columns.slice(0, MOST_CELLS).map(({ key }) => key);
    const [row] = (await server.cells({ sheet: sheet.view.sheet, rows: [id], columns })).rows;
    return columns.flatMap((key, at) => (row?.marks[key]?.issues?.some(passes) ? at : []));
  }
}
