import type { z } from 'zod';
import type { Axis, Editor, Reference } from '../staging/index.js';

/** A change to staged data, as JSON. It names its targets, so that it can be replayed on another upload. */
export interface Fix {
  type: string;
  [parameter: string]: unknown;
}

/** What a fix would overwrite in one target, or `null` if the target is not there. */
export type Observation = null | string | number | boolean | Observation[];

/** The names that a fix changes, which are all if it lists none, and what it makes of each. */
export interface Renaming {
  of: Axis | 'sample';
  names?: readonly Reference[];
  to(name: string): string;
}

export interface FixType<Parameters = Fix> {
  type: string;
  schema: z.ZodType<Parameters>;
  /**
   * `named` touches just what it names. `all` goes through every feature, and is a job in a large submission.
   * `selected` is the first if it is given its `targets`, and otherwise the second.
   */
  reach: 'named' | 'all' | 'selected';
  /** In words, for the history: `Rename sample “BXD01” to “BXD1”`. */
  describe(fix: Parameters): string;
  /** The same fix with just the targets that it would change now. The log keeps that, and a replay touches no others. */
  pin?(fix: Parameters, editor: Editor): Parameters;
  /** Throws a `Refusal` if it cannot be applied, and does so before it has changed anything. */
  apply(fix: Parameters, editor: Editor): void;
  /**
   * One observation for each target. The log keeps them from before and after the fix, and a replay applies
   * it only to targets that are still as they were before. A fix that overwrites nothing needs none.
   */
  observe?(fix: Parameters, editor: Editor): Observation[];
  /** With this, earlier fixes find their targets in files that have the new names already. */
  renames?(fix: Parameters): Renaming | undefined;
  /** The parameter that lists the targets, in the order of the observations, where there can be several. */
  targets?: keyof Parameters & string;
}

/** Infers the parameters from the schema, and then forgets them so that all types fit one list. */
export function fixType<Parameters>(definition: FixType<Parameters>): FixType {
  return definition as unknown as FixType;
}
