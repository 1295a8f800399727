import type { Changes, Staging } from '../staging/index.js';
import type { Fix, Observation } from './fix-type.js';

export interface Author {
  id: number;
  name: string;
}

/** How a fix fared when it was last replayed. */
export type Outcome = 'applied' | 'unneeded' | 'conflict';

export interface LoggedFix {
  fix: Fix;
  /** What it overwrote and what it left, as they were when it was first applied. */
  before: Observation[];
  after: Observation[];
  outcome?: Outcome;
}

export interface Step {
  id: number;
  /** An undone step can be redone until a new step discards it. All stay in the log. */
  state: 'applied' | 'undone' | 'discarded';
  author: Author;
  at: string;
  description: string;
  fixCount: number;
  changes: Changes;
  /** What a person should know about how it was done, such as an approximation. */
  notes: string[];
  /** It changes how the files are read. */
  rereads: boolean;
  /** It is too much work to undo or redo within a request. */
  large: boolean;
  /** How many of its fixes had each outcome, once it has been replayed. */
  outcomes?: Record<Outcome, number>;
}

interface StepRow {
  id: number;
  state: Step['state'];
  body: string;
}

function stepOfRow({ id, state, body }: StepRow): Step {
  return { ...(JSON.parse(body) as Step), id, state };
}

export class FixLog {
  constructor(private readonly staging: Staging) {}

  /** Oldest first. */
  steps(): Step[] {
    return this.select('ORDER BY id');
  }

  /** Newest first. */
  page(limit: number, beforeId = Number.MAX_SAFE_INTEGER): Step[] {
    return this.select('WHERE id < ? ORDER BY id DESC LIMIT ?', beforeId, limit);
  }

  step(id: number): Step | undefined {
    return this.select('WHERE id = ?', id)[0];
  }

  nextToUndo(): Step | undefined {
    return this.select("WHERE state = 'applied' ORDER BY id DESC LIMIT 1")[0];
  }

  nextToRedo(): Step | undefined {
    return this.select("WHERE state = 'undone' ORDER BY id LIMIT 1")[0];
  }

  fixes(stepId: number, { skip = 0, limit = -1 } = {}): LoggedFix[] {
    return this.staging.connection
      .sql<{ body: string }>('SELECT body FROM fix WHERE step = ? AND ordinal >= ? ORDER BY ordinal LIMIT ?')
      .all(stepId, skip, limit)
      .map((row) => JSON.parse(row.body) as LoggedFix);
  }

  /** The fixes of these types in the steps after this one, but for the discarded. */
  fixesAfter(stepId: number, types: readonly string[]): Fix[] {
    return this.staging.connection
      .sql<{ body: string }>(
        `SELECT fix.body FROM fix JOIN step ON step.id = fix.step
         WHERE fix.step > ? AND state != 'discarded' AND type IN (SELECT value FROM json_each(?))
         ORDER BY fix.step, ordinal`,
      )
      .all(stepId, JSON.stringify(types))
      .map((row) => (JSON.parse(row.body) as LoggedFix).fix);
  }

  /** Discards what could have been redone, and gives the id for a new step. */
  begin(): number {
    this.staging.connection.sql("UPDATE step SET state = 'discarded' WHERE state = 'undone'").run();
    return (this.page(1)[0]?.id ?? 0) + 1;
  }

  /** Without `fixes`, those that the step has are kept. */
  put({ id, state, ...body }: Step, fixes: readonly LoggedFix[] = []): void {
    const { connection } = this.staging;
    connection.sql('REPLACE INTO step VALUES (?, ?, ?)').run(id, state, JSON.stringify(body));
    fixes.forEach((logged, ordinal) => {
      connection
        .sql('REPLACE INTO fix VALUES (?, ?, ?, ?)')
        .run(id, ordinal, logged.fix.type, JSON.stringify(logged));
    });
  }

  private select(clause: string, ...parameters: number[]): Step[] {
    return this.staging.connection
      .sql<StepRow>(`SELECT id, state, body FROM step ${clause}`)
      .all(...parameters)
      .map(stepOfRow);
  }
}
