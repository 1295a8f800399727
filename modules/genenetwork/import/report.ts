const SUBJECTS = [
  'species',
  'populations',
  'samples',
  'memberships',
  'platforms',
  'tissues',
  'markers',
  'positions',
  'probeSets',
] as const;
export type Subject = (typeof SUBJECTS)[number];

export type ImportCounts = Record<Subject, { added: number; present: number; unplaced: number }>;

/** A row of the classic database, or a whole table. */
export interface Origin {
  table: string;
  classicId: number | null;
  name: string | null;
}

export interface Finding extends Origin {
  /** A note is about something that is in the catalog, but not quite as the classic database has it. */
  type: 'unplaced' | 'note';
  message: string;
}

export interface ImportListener {
  /** The import waits for this, so that millions of findings need no memory. */
  findings(findings: readonly Finding[]): Promise<void>;
  progress(table: string, done: number, total: number): void;
}

/** What became of some rows. It counts only once they are committed, as a transaction may run twice. */
export class Outcome {
  added = 0;
  present = 0;
  readonly findings: Finding[] = [];

  unplaced({ table, classicId, name }: Origin, message: string): void {
    this.findings.push({ type: 'unplaced', table, classicId, name, message });
  }

  note({ table, classicId, name }: Origin, message: string): void {
    this.findings.push({ type: 'note', table, classicId, name, message });
  }
}

export class Report {
  readonly counts = Object.fromEntries(
    SUBJECTS.map((subject) => [subject, { added: 0, present: 0, unplaced: 0 }]),
  ) as ImportCounts;

  constructor(readonly listener: ImportListener) {}

  async add(subject: Subject, { added, present, findings }: Outcome): Promise<void> {
    const counts = this.counts[subject];
    counts.added += added;
    counts.present += present;
    counts.unplaced += findings.filter(({ type }) => type === 'unplaced').length;
    if (findings.length > 0) await this.listener.findings(findings);
  }

  noteOnTable(table: string, message: string): Promise<void> {
    return this.listener.findings([{ type: 'note', table, classicId: null, name: null, message }]);
  }
}
