import { looseKey } from '../../checks/index.js';
import { type Cell, groupByName } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';

/** A trait and its covariates. The lists run in parallel with `samples`. */
export interface Phenotypes {
  samples: readonly string[];
  /** Text is a cell that could not be read as a number. */
  trait: { name: string; values: readonly Cell[] };
  /** One with text in it is a factor. */
  covariates: readonly { name: string; values: readonly Cell[] }[];
}

export interface LeftOut {
  reason: 'not-numeric' | 'ambiguous' | 'spelling' | 'no-genotypes' | 'no-covariate';
  samples: string[];
  message: string;
}

interface Pair {
  /** Among the phenotypes' samples. */
  own: number;
  /** Among the genotypes' samples. */
  theirs: number;
}

const REASONS: Record<LeftOut['reason'], string> = {
  'not-numeric': 'the value is not a number. Correct it under Issues.',
  ambiguous: 'the name occurs more than once. Merge or rename the repeats.',
  spelling:
    'the genotypes spell the name differently, and names are never guessed. Rename them, with the suggestion under Issues or a “rename-sample” fix, and map again.',
  'no-genotypes':
    'the genotypes have no sample of that name. If it is an alias, rename the sample as they have it, and map again.',
  'no-covariate': 'a covariate is missing.',
};

/** A sample with no value was not measured, and so does not count as left out. */
export function matchSamples(
  { samples, trait, covariates }: Phenotypes,
  genotyped: readonly string[],
): { pairs: Pair[]; leftOut: LeftOut[] } {
  const theirs = groupByName(genotyped.map((name, at) => ({ name, at })));
  const measured = samples
    .map((name, at) => ({ name, at }))
    .filter(({ at }) => (trait.values[at] ?? null) !== null);
  const own = groupByName(measured);
  const alike = new Map(genotyped.map((name) => [looseKey(name), name]));

  const pairs: Pair[] = [];
  const lost = new Map<LeftOut['reason'], string[]>();
  const leaveOut = (reason: LeftOut['reason'], name: string): void => {
    if (!lost.get(reason)?.push(name)) lost.set(reason, [name]);
  };
  for (const { name, at } of measured) {
    const [match, second] = theirs.get(nameKey(name)) ?? [];
    if (typeof trait.values[at] === 'string') leaveOut('not-numeric', name);
    else if (!match) leaveOut(alike.has(looseKey(name)) ? 'spelling' : 'no-genotypes', name);
    else if (second || own.get(nameKey(name))?.length !== 1) leaveOut('ambiguous', name);
    else if (covariates.some(({ values }) => (values[at] ?? null) === null)) leaveOut('no-covariate', name);
    else pairs.push({ own: at, theirs: match.at });
  }

  const leftOut = Array.from(lost, ([reason, names]) => {
    const shown = names.map((name) =>
      reason === 'spelling' ? `${quoted(name)} for ${quoted(alike.get(looseKey(name)) ?? '')}` : quoted(name),
    );
    const message = `${counted(names.length, 'sample was', 'samples were')} left out (${listed(shown)}): ${REASONS[reason]}`;
    return { reason, samples: names, message };
  });
  return { pairs: pairs.sort((a, b) => a.theirs - b.theirs), leftOut };
}
