import { z } from 'zod';
import { chromosomeKey, isPhysicalPosition, looksLikeBasePairs, positionOf } from '../../checks/index.js';
import type { Feature } from '../../staging/index.js';
import { fixType } from '../fix-type.js';
import { putField } from '../subjects.js';

interface Tally {
  positions: number;
  large: number;
  whole: number;
}

function chromosomeOf({ fields }: Feature): string {
  return chromosomeKey(fields.get('chr') ?? '');
}

/**
 * The chromosomes on which even a small whole number is in base pairs: those where most positions plainly are
 * and, if that holds for the map as a whole, those with whole numbers only, such as the mitochondrion.
 */
function chromosomesInBasePairs(features: Iterable<Feature>): Set<string> {
  const tallies = new Map<string, Tally>();
  const all: Tally = { positions: 0, large: 0, whole: 0 };
  for (const feature of features) {
    const position = positionOf(feature, 'mb');
    if (position === undefined) continue;
    const own = tallies.get(chromosomeOf(feature)) ?? { positions: 0, large: 0, whole: 0 };
    tallies.set(chromosomeOf(feature), own);
    for (const tally of [own, all]) {
      tally.positions++;
      tally.large += Number(looksLikeBasePairs(position));
      tally.whole += Number(Number.isInteger(position));
    }
  }
  const mostly = ({ large, positions }: Tally): boolean => large > positions / 2;
  const chosen = [...tallies].filter(
    ([, own]) => mostly(own) || (mostly(all) && own.whole === own.positions),
  );
  return new Set(chosen.map(([chromosome]) => chromosome));
}

/** It judges the positions as it finds them, so a replay leaves a corrected map alone. */
const basePairsToMb = fixType({
  type: 'base-pairs-to-mb',
  schema: z.strictObject({ of: z.enum(['marker', 'trait']).default('marker') }),
  reach: 'all',
  describe: ({ of }) =>
    `Convert the positions of ${of === 'marker' ? 'markers' : 'probe sets'} from base pairs to Mb`,
  apply({ of }, editor) {
    const { features } = editor.staging;
    const throughout = chromosomesInBasePairs(features.all(of));
    for (const feature of features.all(of)) {
      const position = positionOf(feature, 'mb');
      if (position === undefined) continue;
      const whole = Number.isInteger(position) && isPhysicalPosition(position);
      if (!looksLikeBasePairs(position) && !(whole && throughout.has(chromosomeOf(feature)))) continue;
      // Moving the decimal point, unlike dividing, cannot leave a tail of nines.
      putField(editor, feature, 'mb', String(Number(`${position}e-6`)));
    }
  },
});

export const markerFixes = [basePairsToMb];
