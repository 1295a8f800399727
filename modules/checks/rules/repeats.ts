import { differingCells, type Feature, groupByName, referenceToFeature } from '../../staging/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { Suggestion } from '../rule.js';

/** Gives `weight_2`, `weight_3` and so on, passing over names that are in use. */
function numbering(isTaken: (name: string) => boolean): (name: string) => string {
  const reached = new Map<string, number>();
  return (name) => {
    let number = (reached.get(nameKey(name)) ?? 1) + 1;
    while (isTaken(`${name}_${number}`)) number++;
    reached.set(nameKey(name), number);
    return `${name}_${number}`;
  };
}

/** The last is renamed first, so that the occurrences before it keep their numbers. */
function renameAll(fixes: Suggestion['fixes'], why: string): Suggestion[] {
  const [first] = fixes;
  if (!first) return [];
  return [
    {
      label: `${why}: number the ${counted(fixes.length, 'repeat')}, as in ${quoted(String(first.to))}`,
      fixes: fixes.toReversed(),
    },
  ];
}

/** Dropping a repeat that has other values than the first of its name would lose them. */
export function numberRepeats(repeats: readonly Feature[], { staging }: CheckContext): Suggestion[] {
  const differs = ({ axis, name, id }: Feature): boolean => {
    const [first] = staging.features.named(axis, name);
    return !differingCells(staging.cells.get(first?.id ?? id), staging.cells.get(id)).next().done;
  };
  const traits = repeats.filter((feature) => feature.axis === 'trait' && differs(feature));
  const next = numbering((name) => staging.features.named('trait', name).length > 0);
  return renameAll(
    traits.map((trait) => ({
      type: 'rename-trait',
      from: referenceToFeature(staging, trait),
      to: next(trait.name),
    })),
    'Their values differ',
  );
}

export function settleReplicates(context: CheckContext): Suggestion[] {
  const named = groupByName(context.samples.filter(({ founder, name }) => !founder && name !== ''));
  const groups = [...named.values()].filter((group) => group.length > 1);
  // Calls have no average, so genotyped repeats are replicates only if their calls are the same.
  const { present, digests } = context.totals.marker;
  const samples = groups
    .filter(
      (group) => new Set(group.filter(({ id }) => present[id]).map(({ id }) => digests.get(id))).size <= 1,
    )
    .map(([first]) => first?.name);
  const label =
    context.totals.trait.features > 0
      ? `Average the replicates of ${counted(samples.length, 'sample')} into value, SE and N`
      : `Join the repeats of ${counted(samples.length, 'sample')}`;
  const next = numbering((name) => named.has(nameKey(name)));
  const renames = groups
    .flatMap((group) => group.slice(1))
    .map(({ id, name }) => ({ type: 'rename-sample', from: context.sampleReference(id), to: next(name) }));
  return [
    ...(samples.length > 0 ? [{ label, fixes: [{ type: 'average-replicates', samples }] }] : []),
    ...renameAll(renames, 'They are different individuals'),
  ];
}
