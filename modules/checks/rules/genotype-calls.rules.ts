import type { Sample } from '../../staging/index.js';
import { Distribution } from '../../statistics/index.js';
import { counted, formatCount, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { spreadMarkers } from '../spread-rows.js';
import { hasGenotypes } from './conditions.js';
import { CallBits } from './genotype-bits.js';
import { hasUnreadRow } from './reading.rules.js';
import { dropFlagged, foundSampleIds } from './subjects.js';

/** Genotyping errors stay below this; the closest of distinct sibling strains lie above it. */
const MOST_DIFFERING = 0.02;
/** So many sparsely typed samples, if they are a quarter of all, are one fact about the study's design. */
const FEWEST_BY_DESIGN = 5;
const FEWEST_SHARED_MARKERS = 40;
/** Every pair is compared, after every edit of a call. */
const MOST_SAMPLES_COMPARED = 10_000;

/** The samples that the genotype files have, founders aside. */
export function genotyped({ samples }: CheckContext): Sample[] {
  return samples.filter(({ founder, parts }) => !founder && parts.includes('genotypes'));
}

function founders({ samples }: CheckContext): Sample[] {
  return samples.filter(({ founder }) => founder);
}

const markerMostlyMissing: FeatureRule = {
  code: 'marker.mostly-missing',
  axis: 'marker',
  severity: 'warning',
  title: 'Markers with most calls missing',
  unit: 'marker',
  advice: 'The assay may have failed. Drop the marker, unless only some samples were meant to be typed.',
  check({ feature, cells: { value }, values }, context) {
    const { length: samples } = context.once(genotyped);
    const ofFounders = context.once(founders).filter(({ id }) => value.get(id) !== null).length;
    const calls = values.count + value.unread.size - ofFounders;
    if (!feature.inData || calls >= samples / 2 || hasUnreadRow(feature, context)) return undefined;
    return {
      explain: () =>
        `${quoted(feature.name)} is called in ${formatCount(calls)} of ${counted(samples, 'sample')}.`,
    };
  },
  suggest: ({ count }, { totals }) =>
    count < totals.marker.features
      ? [dropFlagged('marker', markerMostlyMissing.code, `Drop the ${counted(count, 'marker')}`)]
      : [],
};

const sampleMostlyMissing: SubmissionRule = {
  code: 'genotype.sample-mostly-missing',
  part: 'genotypes',
  severity: 'warning',
  title: 'Samples with most calls missing',
  unit: 'case',
  advice:
    'The DNA may have been poor. Drop the sample, unless it was meant to be typed at only some markers.',
  reads: ['samples', 'marker-cells'],
  applies: hasGenotypes,
  *find(context) {
    const { marker } = context.totals;
    const { features } = marker;
    const samples = context.once(genotyped);
    let sparse = samples.filter(
      (sample) => marker.filled(sample.id) < features / 2 && !hasUnreadRow(sample, context),
    );
    if (sparse.length >= FEWEST_BY_DESIGN && sparse.length > samples.length / 4) {
      const typical = new Distribution(Float64Array.from(sparse, (each) => marker.filled(each.id))).quantile(
        0.5,
      );
      yield {
        file: context.fileOf('geno'),
        message: `${formatCount(sparse.length)} of ${counted(samples.length, 'sample')} are called at only about ${formatCount(Math.round(typical))} of ${counted(features, 'marker')}, as in selective genotyping.`,
      };
      sparse = sparse.filter((sample) => marker.filled(sample.id) < typical / 2);
    }
    for (const sample of sparse) {
      const message = `${quoted(sample.name)} is called at ${formatCount(marker.filled(sample.id))} of ${counted(features, 'marker')}.`;
      yield { sampleId: sample.id, message };
    }
  },
  suggest(found, context) {
    const { length: count } = foundSampleIds(found);
    if (count === 0 || count === context.once(genotyped).length) return [];
    const also = context.totals.trait.features > 0 ? ', phenotypes included' : '';
    const fixes = [{ type: 'drop-samples', samples: { flaggedBy: sampleMostlyMissing.code } }];
    return [{ label: `Drop the ${counted(count, 'sample')}${also}`, fixes }];
  },
};

const nearIdentical: SubmissionRule = {
  code: 'genotype.samples-near-identical',
  part: 'genotypes',
  severity: 'warning',
  title: 'Samples with nearly the same genotypes',
  unit: 'sample',
  advice: 'One sample may have been typed twice, or mislabelled. Substrains and twins are alike by nature.',
  reads: ['samples', 'marker-cells'],
  applies: hasGenotypes,
  skipped: (context) =>
    context.once(genotyped).length > MOST_SAMPLES_COMPARED
      ? `It compares every pair of samples, and does so for up to ${formatCount(MOST_SAMPLES_COMPARED)}.`
      : undefined,
  *find(context) {
    const samples = context.once(genotyped);
    const bits = new CallBits(
      context.once(spreadMarkers).map(({ value }) => value),
      samples.map(({ id }) => id),
    );
    if (bits.markers < FEWEST_SHARED_MARKERS) return;
    for (const [later, { id, name }] of samples.entries()) {
      for (let earlier = 0; earlier < later; earlier++) {
        const match = bits.compare(earlier, later, bits.markers * MOST_DIFFERING);
        if (!match || match.shared < FEWEST_SHARED_MARKERS) continue;
        if (match.differing > match.shared * MOST_DIFFERING) continue;
        const pair = `${quoted(name)} and ${quoted(samples[earlier]?.name ?? '')}`;
        const agreeing = match.shared - match.differing;
        yield {
          sampleId: id,
          message: `${pair} agree at ${agreeing} of the ${match.shared} markers compared.`,
        };
        break;
      }
    }
  },
};

export const callRules: Rule[] = [markerMostlyMissing, sampleMostlyMissing, nearIdentical];
