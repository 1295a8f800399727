import type { Feature } from '../staging/index.js';
import { TEXT_LIMITS } from './storable.js';

/** What a submitter enters, by choice, for something that nobody knows. It stays a warning for the curator. */
export const UNKNOWN = 'unknown';

export function isUnknown(text: string | undefined): boolean {
  return text !== undefined && /^(unknown|not known)$/i.test(text);
}

/** A trait's units, from their own field or else from its description. */
export function unitsOf({ fields }: Feature): string | undefined {
  const units = fields.get('units') ?? bracketedUnits(fields.get('description'));
  return isUnknown(units) ? undefined : units;
}

/** The `mg` of `Brain weight [mg]`: GeneNetwork ends a description with its units in square brackets. */
export function bracketedUnits(description: string | undefined): string | undefined {
  if (!description?.includes(']')) return undefined;
  const units = /\[([^[\]]+)\]\s*\.?$/.exec(description)?.[1]?.trim();
  // Longer text in brackets is a legend of codes, which stays in the description.
  return units && units.length <= TEXT_LIMITS.phenotype.units ? units : undefined;
}
