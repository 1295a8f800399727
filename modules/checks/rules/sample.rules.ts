import type { Sample } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { SubmissionRule, Suggestion } from '../rule.js';
import { needsCatalog } from './conditions.js';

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
      message: `${context.target?.population ?? ''} has no sample ${quoted(name)}.`,
    })),
  suggest({ count }, context) {
    const samples = context.once(outsiders).unknown.map(({ id }) => context.sampleReference(id));
    return [
      { label: `Propose ${counted(count, 'new sample')}`, fixes: [{ type: 'propose-samples', samples }] },
      { label: `Drop ${counted(count, 'unknown sample')}`, fixes: [{ type: 'drop-samples', samples }] },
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
      return { sampleId: id, value: name, message: `${quoted(name)} is already a sample of ${owner}.` };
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
    return samples.every(({ name }) => /^\d+$/.test(name)) ? [different, same] : [same, different];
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

export const sampleRules = [unknown, taken, proposed];
