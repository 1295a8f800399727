import { flaggedReferences } from '../checks/index.js';
import { Refusal } from '../refusal/index.js';
import type { Reference, Staging } from '../staging/index.js';
import { quoted } from '../words/index.js';
import type { Fix, FixType } from './fix-type.js';
import { FIX_TYPES } from './types/index.js';
import { READ_AS } from './types/reading.fixes.js';

export interface ParsedFix {
  type: FixType;
  /** With its defaults filled in. */
  fix: Fix;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * `flagged` turns a selection of the form `{ "flaggedBy": rule }` into names. The log keeps the names,
 * so that a replay does not depend on what the checks find then.
 */
export function parseFix(input: unknown, flagged: (rule: string) => Reference[] = () => []): ParsedFix {
  const { type: name, ...parameters } = isObject(input) ? input : { type: undefined };
  const type = FIX_TYPES.find((each) => each.type === name);
  if (!type) {
    const fault =
      typeof name === 'string' ? `There is no type of fix ${quoted(name)}.` : 'A fix needs a type.';
    throw new Refusal(
      'malformed',
      `${fault} The types are: ${FIX_TYPES.map((each) => each.type).join(', ')}.`,
    );
  }
  const selection: unknown = type.targets && (parameters as Record<string, unknown>)[type.targets];
  const pinned =
    type.targets && isObject(selection) && typeof selection.flaggedBy === 'string'
      ? { ...parameters, [type.targets]: flagged(selection.flaggedBy) }
      : parameters;
  const parsed = type.schema.safeParse(pinned);
  if (parsed.success) return { type, fix: { ...parsed.data, type: type.type } };
  const faults = parsed.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  throw new Refusal('malformed', `${type.type} cannot be read (${faults.slice(0, 3).join('; ')}).`);
}

/** Runs `work` for one fix of a step. A refusal then says which fix it was, and that none was applied. */
export function atFix<Result>(index: number, total: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal) || total === 1) throw error;
    const message = `Fix ${index + 1} of ${total}: ${error.message} None of the fixes was applied.`;
    throw new Refusal(error.reason, message, { ...error.details, fix: index });
  }
}

/** In words. The fix must be one that has been parsed, as those in a log have. */
export function describeFix(fix: Fix): string {
  return FIX_TYPES.find(({ type }) => type === fix.type)?.describe(fix) ?? fix.type;
}

export function parseFixes(
  staging: Staging,
  inputs: readonly unknown[],
  flagged = (rule: string): Reference[] => flaggedReferences(staging, rule),
): ParsedFix[] {
  if (inputs.length === 0) throw new Refusal('malformed', 'The list of fixes is empty. Give at least one.');
  const parsed = inputs.map((input, at) => atFix(at, inputs.length, () => parseFix(input, flagged)));
  const rereading = parsed.filter(({ type }) => type.type === READ_AS).length;
  if (rereading > 0 && rereading < parsed.length) {
    throw new Refusal(
      'malformed',
      'A read-as fix reads the files again. Post it in a step without other types of fix.',
    );
  }
  return parsed;
}
