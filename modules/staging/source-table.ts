import type { Excerpt } from '../formats/index.js';
import type { Connection } from './connection.js';
import type { StagedFile, StagedProblem } from './model.js';

/** The files that were read and what was wrong with them. Only loading writes these. */
export class SourceTable {
  constructor(private readonly connection: Connection) {}

  files(): StagedFile[] {
    return this.connection
      .sql<{ body: string }>('SELECT body FROM file ORDER BY id')
      .all()
      .map((row) => JSON.parse(row.body) as StagedFile);
  }

  putFile(file: StagedFile): void {
    this.connection.sql('REPLACE INTO file VALUES (?, ?)').run(file.id, JSON.stringify(file));
  }

  excerpt(name: string): Excerpt | undefined {
    const row = this.connection
      .sql<{ body: string; start: Buffer }>('SELECT body, start FROM excerpt WHERE name = ?')
      .get(name);
    return row && { ...(JSON.parse(row.body) as Omit<Excerpt, 'start'>), start: row.start };
  }

  putExcerpt({ start, ...facts }: Excerpt): void {
    this.connection
      .sql('REPLACE INTO excerpt VALUES (?, ?, ?)')
      .run(facts.name, JSON.stringify(facts), start);
  }

  problems(): StagedProblem[] {
    return this.connection
      .sql<{ body: string }>('SELECT body FROM problem ORDER BY id')
      .all()
      .map((row) => JSON.parse(row.body) as StagedProblem);
  }

  addProblem(problem: StagedProblem): void {
    this.connection
      .sql('INSERT INTO problem (rule, body) VALUES (?, ?)')
      .run(problem.rule, JSON.stringify(problem));
  }
}
