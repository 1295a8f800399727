export type Reference = string | { name: string; occurrence: number };
export type Subject = 'trait' | 'marker' | 'sample';
export type Selection = Record<`${Subject}s`, Reference[]>;

export interface Fix {
  type: string;
  [parameter: string]: unknown;
}

/** What a dialog holds, by the key of each field. It is plain JSON, so that it can outlive a reload. */
export type Answers = Record<string, string | boolean | Reference[] | undefined>;

interface Labelled {
  key: string;
  label: string;
  hint?: string;
  optional?: boolean;
  /** The field is hidden, and has no answer, unless this holds. */
  when?: (answers: Answers) => boolean;
}

export type Field = Labelled &
  (
    | { kind: 'text' | 'number' | 'flag' }
    /** A column of the metadata. `also` is offered beside those that the submission has. */
    | { kind: 'column'; of: Subject; also?: string[] }
    /** Starts as the item of the selection at `position`. */
    | { kind: 'name'; of: Subject; position: number }
    | { kind: 'names'; of: Subject }
    /** With `onConflict`, it is asked only once the server has found conflicting values, and has no default. */
    | { kind: 'choice'; options: Record<string, string>; onConflict?: true }
  );

export interface Tool {
  group: string;
  title: string;
  summary: string;
  fields: Field[];
  /** Called once every field that is shown and required has a sound answer. */
  fix(answers: Answers): Fix;
}

export function describeReference(reference: Reference): string {
  return typeof reference === 'string' ? reference : `${reference.name} (occurrence ${reference.occurrence})`;
}
