import { api } from '../lib/api.js';
import type { Block, Columns, Entry, GridStatus, Ordering, SheetKey, View } from './model.js';

export type Rows = Omit<Ordering, 'ids'> & { ids: number[] };

export function queryOf(view: View): string {
  const pairs = Object.entries(view).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return new URLSearchParams(pairs).toString();
}

/** The grid's API for one submission. */
export class Server {
  private readonly path: string;

  constructor(readonly submissionId: number) {
    this.path = `/api/v1/submissions/${submissionId}/grid`;
  }

  status(): Promise<GridStatus> {
    return api.get(this.path);
  }

  columns(sheet: SheetKey): Promise<Columns> {
    return api.get(`${this.path}/columns?sheet=${sheet}`);
  }

  async rows(view: View): Promise<Rows> {
    const ordering = await api.get<Ordering>(`${this.path}/rows?${queryOf(view)}`);
    const ids: number[] = [];
    for (const run of ordering.ids) {
      if (typeof run === 'number') ids.push(run);
      else for (let id = run[0]; id <= run[1]; id++) ids.push(id);
    }
    return { ...ordering, ids };
  }

  cells(wanted: Omit<Entry, 'texts'> & { plain?: boolean }): Promise<Block> {
    return api.post(`${this.path}/cells`, wanted);
  }

  async fixes(entry: Entry, revision: number): Promise<object[]> {
    return (await api.post<{ fixes: object[] }>(`${this.path}/fixes`, { ...entry, revision })).fixes;
  }
}
