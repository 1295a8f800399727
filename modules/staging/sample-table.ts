import type { Connection } from './connection.js';
import type { Sample } from './model.js';

type SampleJson = Omit<Sample, 'fields'> & { fields: [string, string][] };

export function sampleToJson(sample: Sample): string {
  return JSON.stringify({ ...sample, fields: [...sample.fields] } satisfies SampleJson);
}

export function sampleOfJson(json: string): Sample {
  const stored = JSON.parse(json) as SampleJson;
  return { ...stored, fields: new Map(stored.fields) };
}

export class SampleTable {
  constructor(private readonly connection: Connection) {}

  /** In the order of reading, founders included. */
  all(): Sample[] {
    return this.connection
      .sql<{ body: string }>('SELECT body FROM sample ORDER BY id')
      .all()
      .map((row) => sampleOfJson(row.body));
  }

  count(): number {
    return this.connection.sql<{ count: number }>('SELECT count(*) AS count FROM sample').get()?.count ?? 0;
  }

  get(id: number): Sample | undefined {
    const row = this.connection.sql<{ body: string }>('SELECT body FROM sample WHERE id = ?').get(id);
    return row && sampleOfJson(row.body);
  }

  put(sample: Sample): void {
    this.connection.sql('REPLACE INTO sample VALUES (?, ?)').run(sample.id, sampleToJson(sample));
  }

  delete(id: number): void {
    this.connection.sql('DELETE FROM sample WHERE id = ?').run(id);
  }
}
