import type { Sample } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { SubmissionRule, Suggestion } from '../rule.js';
import { membersMatching } from '../sample-match.js';
import { needsCatalog } from './conditions.js';
import { adoptMemberNames, lookalikes, mergeLookalikes } from './sample-merges.js';
import { isUnpromoted } from './subjects.js';

/** It leaves room in the report for proposing and dropping. */
const MOST_QUESTIONS = 9;

interface Outsiders {
  /** The species has no sample of this name, and nobody has said that it is new. */
  unknown: Sample[];
  /** Another population of the species has the name, and nobody has said that it is the same individual. */
  taken: Sample[];
  /** The promotion will add these to the population. */
  proposed: Sample[];
}

function outsiders(context: CheckContext): Outsiders {
  const members = new Set(context.catalog?.members.map(({ name }) => nameKey(name)));
  // A table of samples exists to add them.
  const allAreProposed = members.size === 0 || context.kind === 'samples';
  const found: Outsiders = { unknown: [], taken: [], proposed: [] };
  for (const sample of context.staging.promotedSamples()) {
    if (sample.name === '' || members.has(nameKey(sample.name))) continue;
    if (context.known('sample', sample.name).length > 0) {
      found[sample.proposal === 'same-individual' ? 'proposed' : 'taken'].push(sample);
    } else {
      found[allAreProposed || sample.proposal ? 'proposed' : 'unknown'].push(sample);
    }
  }
  return found;
}

/** ` It may be “BXD1”.`, or nothing. */
function mayBe(name: string, context: CheckContext): string {
  const members = membersMatching(name, context).map((member) => quoted(member));
  return members.length > 0 ? ` It may be ${members.join(' or ')}.` : '';
}

const unknown: SubmissionRule = {
  code: 'sample.unknown',
  severity: 'error',
  title: 'Samples that the population does not have',
  unit: 'sample',
  advice: 'Rename each to the population’s spelling, propose it as a new sample, or drop it.',
  reads: ['samples'],
  skipped: needsCatalog,
  find: (context) =>
    context.once(outsiders).unknown.map(({ id, name }) => ({
      sampleId: id,
      value: name,
      message: `${context.target?.population ?? ''} has no sample ${quoted(name)}.${mayBe(name, context)}`,
    })),
  suggest({ count }, context) {
    const all = context.once(outsiders).unknown;
    const unmatched = all.filter(({ name }) => membersMatching(name, context).length === 0);
    const offer = (label: string, type: string, samples: Sample[]): Suggestion[] =>
      samples.length > 0
        ? [{ label, fixes: [{ type, samples: samples.map(({ id }) => context.sampleReference(id)) }] }]
        : [];
    const matched = count - unmatched.length;
    const others = `${counted(unmatched.length, 'sample')} without a match`;
    return [
      ...[...adoptMemberNames(all, context), ...mergeLookalikes(context, unmatched)].slice(0, MOST_QUESTIONS),
      ...(matched > 0 ? offer(`Propose the ${others} as new`, 'propose-samples', unmatched) : []),
      ...offer(
        matched > 0
          ? `The likeness is chance: propose ${counted(count, 'new sample')}`
          : `Propose ${counted(count, 'new sample')}`,
        'propose-samples',
        all,
      ),
      ...offer(`Drop ${counted(count, 'unknown sample')}`, 'drop-samples', all),
    ];
  },
};

const taken: SubmissionRule = {
  code: 'sample.name-taken',
  severity: 'error',
  title: 'Sample names that another population uses',
  unit: 'sample',
  advice:
    'A name means one individual or strain in the whole species. Say that it is the same one, or rename yours.',
  reads: ['samples'],
  skipped: needsCatalog,
  find: (context) =>
    context.once(outsiders).taken.map(({ id, name }) => {
      const populations = context.known('sample', name)[0]?.populations ?? [];
      const owner = populations.length > 0 ? listed(populations) : 'the species';
      return {
        sampleId: id,
        value: name,
        message: `${quoted(name)} is already a sample of ${owner}.${mayBe(name, context)}`,
      };
    }),
  suggest({ count }, context) {
    const { taken: samples, unknown: unknownSamples, proposed } = context.once(outsiders);
    const references = (of: Sample[]): unknown[] => of.map(({ id }) => context.sampleReference(id));
    const prefix = `${context.target?.population.replace(/\s+/g, '_') ?? ''}_`;
    // A new population's names stay alike; in an old one, only the clashing ones change.
    const renamed =
      context.catalog?.members.length === 0 ? [...samples, ...unknownSamples, ...proposed] : samples;
    const same: Suggestion = {
      label: `They are the same individuals (${counted(count, 'sample')})`,
      fixes: [{ type: 'propose-samples', samples: references(samples), as: 'same-individual' }],
    };
    const different: Suggestion = {
      label: `They are other individuals: start ${counted(renamed.length, 'name')} with ${prefix}`,
      fixes: [
        { type: 'propose-samples', samples: references(renamed) },
        { type: 'prefix-samples', prefix, samples: references(renamed) },
      ],
    };
    // Plain numbers are a cross's own numbering far more often than they are a shared name.
    const numbered = samples.every(({ name }) => /^\d+$/.test(name));
    return [
      ...adoptMemberNames(samples, context).slice(0, MOST_QUESTIONS),
      ...(numbered ? [different, same] : [same, different]),
    ];
  },
};

const proposed: SubmissionRule = {
  code: 'sample.new',
  severity: 'note',
  title: 'Samples that will be added to the population',
  unit: 'sample',
  advice: 'A curator confirms them on approval.',
  reads: ['samples'],
  applies: (context) => context.catalog !== undefined,
  find: (context) =>
    context
      .once(outsiders)
      .proposed.map(({ id, name }) => ({ sampleId: id, message: `${quoted(name)} is new here.` })),
};

function proposedLikeMembers(context: CheckContext): Sample[] {
  return context.catalog
    ? context.once(outsiders).proposed.filter(({ name }) => membersMatching(name, context).length > 0)
    : [];
}

const nearDuplicate: SubmissionRule = {
  code: 'sample.near-duplicate',
  severity: 'warning',
  title: 'Samples that may be another one under a second spelling',
  unit: 'sample',
  advice: 'If the two are one individual or strain, give them one name.',
  reads: ['samples'],
  *find(context) {
    const reported = new Set<number>();
    for (const { id, name } of proposedLikeMembers(context)) {
      reported.add(id);
      yield {
        sampleId: id,
        value: name,
        message: `${quoted(name)} would be added as new.${mayBe(name, context)}`,
      };
    }
    if (context.catalog) for (const { id } of context.once(outsiders).unknown) reported.add(id);
    for (const { from, into } of lookalikes(context).filter((pair) => !reported.has(pair.from.id))) {
      const message = `${quoted(from.name)} and ${quoted(into.name)} are both in this submission.`;
      yield {
        sampleId: from.id,
        value: from.name,
        message,
        unpromoted: isUnpromoted(from, context) && isUnpromoted(into, context),
      };
    }
  },
  suggest: (_found, context) => [
    ...adoptMemberNames(proposedLikeMembers(context), context),
    ...mergeLookalikes(context),
  ],
};

export const sampleRules = [unknown, taken, nearDuplicate, proposed];
