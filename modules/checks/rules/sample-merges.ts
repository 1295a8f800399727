import { AXES, groupByName, LAYERS, type Sample } from '../../staging/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { Suggestion } from '../rule.js';
import { looseKey, membersMatching } from '../sample-match.js';

export interface Pair {
  from: Sample;
  into: Sample;
}

/** `values` can be averaged. `other` is a call, a text or an attribute, of which one side must give way. */
type Clash = 'none' | 'values' | 'other';

/** A report is made within a request, so no more rows than this are compared. */
const MOST_ROWS_COMPARED = 2000;
const MOST_PAIRS = 200;

/** How the two samples of each pair disagree. Where rows are left unread, the worst that they could hold is assumed. */
function clashesOf(pairs: readonly Pair[], context: CheckContext): Clash[] {
  const clashes = pairs.map((): Clash => 'none');
  for (const axis of AXES) {
    const hasCells = ({ id }: Sample): boolean => context.totals[axis].filled(id) > 0;
    const open = [...pairs.entries()].filter(
      ([, { from, into }]) => axis === 'trait' || (hasCells(from) && hasCells(into)),
    );
    const note = (at: number, averages: boolean): void => {
      if (clashes[at] !== 'other') clashes[at] = averages && axis === 'trait' ? 'values' : 'other';
    };
    let rows = 0;
    for (const { cells } of open.length > 0 ? context.staging.rows(axis) : []) {
      if (++rows > MOST_ROWS_COMPARED) {
        for (const [at, { from, into }] of open) if (hasCells(from) && hasCells(into)) note(at, true);
        break;
      }
      for (const [at, { from, into }] of open) {
        for (const layer of LAYERS) {
          const [a, b] = [cells[layer].get(from.id), cells[layer].get(into.id)];
          if (a !== null && b !== null && a !== b) note(at, typeof a === 'number' && typeof b === 'number');
        }
      }
    }
  }
  return clashes;
}

function differInFields({ from, into }: Pair): boolean {
  return [...from.fields].some(([field, text]) => (into.fields.get(field) ?? text) !== text);
}

/** One merge where the two agree. Where they do not, a question with each way to settle it. */
function offerMerges(pairs: readonly Pair[], context: CheckContext): Suggestion[] {
  const clashes = clashesOf(pairs, context);
  const fixOf = ({ from, into }: Pair, onConflict?: string): Suggestion['fixes'] => [
    {
      type: 'merge-samples',
      from: context.sampleReference(from.id),
      into: context.sampleReference(into.id),
      ...(onConflict && { onConflict }),
    },
  ];
  return pairs.flatMap((pair, at) => {
    const [from, into] = [quoted(pair.from.name), quoted(pair.into.name)];
    const merge = `Merge ${from} into ${into}`;
    if (clashes[at] === 'none' && !differInFields(pair))
      return [{ label: `${merge}: they disagree nowhere`, fixes: fixOf(pair) }];
    return [
      ...(clashes[at] === 'values'
        ? [{ label: `${merge} as replicates, averaging where they differ`, fixes: fixOf(pair, 'average') }]
        : []),
      { label: `${merge}, keeping ${into} where they differ`, fixes: fixOf(pair, 'keep-into') },
      { label: `${merge}, keeping ${from} where they differ`, fixes: fixOf(pair, 'keep-from') },
    ];
  });
}

/** Joins the merges that need no decision into one suggestion. Each sample takes part in it once. */
function mergeAll(pairs: readonly Pair[], context: CheckContext): Suggestion[] {
  const plain = ({ id }: Sample): boolean => typeof context.sampleReference(id) === 'string';
  const once = [...new Map(pairs.map((pair) => [pair.into, pair])).values()].slice(0, MOST_PAIRS);
  const offers = offerMerges(
    once.filter(({ from, into }) => plain(from) && plain(into)),
    context,
  );
  const fixes = offers.flatMap((offer) => offer.fixes).filter((fix) => fix.onConflict === undefined);
  const all =
    fixes.length > 1
      ? [{ label: `Merge the ${counted(fixes.length, 'pair')} of spellings that disagree nowhere`, fixes }]
      : [];
  return [...all, ...offerMerges(pairs.slice(0, 4), context)];
}

/** Samples of the submission that are spellings of one name, or names of one member. */
export function lookalikes(context: CheckContext): Pair[] {
  const groups = new Map<string, Sample[]>();
  const rank = new Map<Sample, number>();
  for (const sample of context.samples.filter(({ founder, name }) => !founder && name !== '')) {
    const members = membersMatching(sample.name, context);
    const member = members.length === 1 ? members[0] : undefined;
    const key = member === undefined ? `like ${looseKey(sample.name)}` : `member ${member}`;
    groups.set(key, [...(groups.get(key) ?? []), sample]);
    rank.set(sample, Number(member !== undefined && nameKey(member) === nameKey(sample.name)));
  }
  return [...groups.values()].flatMap((group) => {
    const [into, ...others] = group.toSorted((a, b) => (rank.get(b) ?? 0) - (rank.get(a) ?? 0));
    return into
      ? others.filter(({ name }) => nameKey(name) !== nameKey(into.name)).map((from) => ({ from, into }))
      : [];
  });
}

export function mergeLookalikes(context: CheckContext, among?: readonly Sample[]): Suggestion[] {
  const chosen = among && new Set(among.map(({ id }) => id));
  return mergeAll(
    context.once(lookalikes).filter(({ from }) => chosen?.has(from.id) ?? true),
    context,
  );
}

/** Renames for the sure matches, then merges where the member's name is in use, then the questions. */
export function adoptMemberNames(samples: readonly Sample[], context: CheckContext): Suggestion[] {
  const holders = groupByName(context.samples);
  const holderOf = (member: string): Sample | undefined => holders.get(nameKey(member))?.[0];
  const rename = ({ id }: Sample, to: string): Suggestion['fixes'][number] => ({
    type: 'rename-sample',
    from: context.sampleReference(id),
    to,
  });
  const renames = new Map<string, Sample>();
  const merges: Pair[] = [];
  const unsure: [Sample, string[]][] = [];
  for (const sample of samples) {
    const members = membersMatching(sample.name, context);
    const [member] = members;
    if (member === undefined) continue;
    const into = holderOf(member) ?? renames.get(member);
    if (members.length > 1) unsure.push([sample, members]);
    else if (!into) renames.set(member, sample);
    else if (!into.founder) merges.push({ from: sample, into });
  }

  const [[to, first] = []] = renames;
  const label = `Rename ${quoted(first?.name ?? '')} to ${quoted(to ?? '')}${renames.size > 1 ? `, and ${counted(renames.size - 1, 'other')} to the population’s spelling` : ''}`;
  const questions = unsure.slice(0, 4).flatMap(([from, members]) => [
    ...members
      .filter((member) => !holderOf(member))
      .map((member) => ({
        label: `${quoted(from.name)} is ${quoted(member)}`,
        fixes: [rename(from, member)],
      })),
    ...offerMerges(
      members
        .flatMap((member) => holderOf(member) ?? [])
        .filter(({ founder }) => !founder)
        .map((into) => ({ from, into })),
      context,
    ),
  ]);
  return [
    ...(first ? [{ label, fixes: Array.from(renames, ([member, sample]) => rename(sample, member)) }] : []),
    ...mergeAll(merges, context),
    ...questions,
  ];
}
