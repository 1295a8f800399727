import { createHash } from 'node:crypto';
import { nameKey } from '../words/index.js';

/** Equal for two traits with the same description and the same values, in whatever order their samples come. */
export function traitFingerprint(
  description: string,
  values: Iterable<readonly [sample: string, value: number]>,
): string {
  const lines = Array.from(values, ([sample, value]) => `${nameKey(sample)}\t${value}`).sort();
  return createHash('sha256')
    .update(JSON.stringify([description, lines]))
    .digest('hex');
}
