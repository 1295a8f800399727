import { referenceToFeature } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { KnownMarker } from '../catalog-view.js';
import type { CheckContext } from '../check-context.js';
import { chromosomeKey, isPhysicalPosition, megabasesOf, positionOf, samePosition } from '../position.js';
import type { FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { hasGenotypes, needsAssembly } from './conditions.js';
import { forgetFields, MARKERS } from './placed.js';
import { dropFlagged } from './subjects.js';

/** Past this many, the cause is another assembly, and the catalog's positions would only hide that. */
const MOST_POSITIONS_OFFERED = 100;

const markerRule = { axis: 'marker', unit: 'marker' } as const;

function inCatalog(name: string, context: CheckContext): Required<KnownMarker> | undefined {
  const [known] = context.known('marker', name);
  return known?.chr === undefined || known.mb === undefined
    ? undefined
    : { ...known, chr: known.chr, mb: known.mb };
}

const notInData: FeatureRule = {
  ...markerRule,
  code: 'marker.not-in-data',
  severity: 'warning',
  title: 'Markers that are in a map but have no calls',
  advice: 'They will not be promoted. Check that the map and the genotypes spell the name alike.',
  check: ({ feature }) =>
    feature.inData ? undefined : { explain: () => `No genotype file has ${quoted(feature.name)}.` },
  suggest: ({ count }) => [dropFlagged('marker', notInData.code, `Drop the ${counted(count, 'marker')}`)],
};

const positionMissing: FeatureRule = {
  ...markerRule,
  code: 'marker.position-missing',
  severity: 'warning',
  title: 'Markers without a position',
  advice:
    'A marker without a position cannot be mapped. Upload a map, or give its chromosome and cM or Mb here.',
  check({ feature: { inData, fields, name } }, context) {
    if (!inData || fields.has('cm') || fields.has('mb') || inCatalog(name, context)) return undefined;
    return { field: 'mb', explain: () => `${quoted(name)} has neither cM nor Mb.` };
  },
  suggest: ({ count }, { totals }) =>
    count < totals.marker.features
      ? [dropFlagged('marker', positionMissing.code, `Drop the ${counted(count, 'marker')}`)]
      : [],
};

const chromosomeMissing: FeatureRule = {
  ...markerRule,
  code: 'marker.chromosome-missing',
  severity: 'error',
  title: 'Positions without a chromosome',
  advice: 'Give the chromosome, or clear the position.',
  check: ({ feature: { inData, fields, name } }) =>
    inData && !fields.has('chr') && (fields.has('cm') || fields.has('mb'))
      ? { field: 'chr', explain: () => `${quoted(name)} has a position, but no chromosome.` }
      : undefined,
  suggest: ({ count }) => [
    forgetFields(MARKERS, { code: chromosomeMissing.code, count }, 'position', ['cm', 'mb']),
  ],
};

function malformed(field: 'cm' | 'mb', unit: string, valid: (position?: number) => boolean): FeatureRule {
  const code = `marker.${field}-malformed`;
  return {
    ...markerRule,
    code,
    severity: 'error',
    title: `Positions in ${unit} that cannot be read`,
    advice: 'Write one plain number, without units or thousands separators.',
    check({ feature }) {
      const text = feature.fields.get(field);
      if (text === undefined || !feature.inData || valid(positionOf(feature, field))) return undefined;
      return { field, explain: () => `${quoted(text)} is not a position in ${unit}.` };
    },
    suggest: ({ count }) => [forgetFields(MARKERS, { code, count }, unit, [field])],
  };
}

const positionConflict: FeatureRule = {
  ...markerRule,
  code: 'marker.position-conflict',
  severity: 'warning',
  title: 'Positions that differ from the catalog’s',
  advice:
    'The catalog keeps its position. If many differ, yours are probably from another assembly: name that one.',
  applies: (context) => hasGenotypes(context) && context.promotes('genotypes'),
  skipped: needsAssembly,
  check({ feature }, context) {
    const [chr, mb] = [feature.fields.get('chr'), feature.fields.get('mb')];
    const known = feature.inData ? inCatalog(feature.name, context) : undefined;
    if (!known || chr === undefined) return undefined;
    const elsewhere = chromosomeKey(chr) !== chromosomeKey(known.chr);
    const moved = mb !== undefined && megabasesOf(feature) !== undefined && !samePosition(mb, known.mb);
    if (!elsewhere && !moved) return undefined;
    return {
      field: elsewhere ? 'chr' : 'mb',
      explain: () =>
        `${quoted(feature.name)} is on chromosome ${chr}${mb ? ` at ${mb} Mb` : ''} here, but on ${known.chr} at ${known.mb} Mb in the catalog.`,
    };
  },
  suggest(found, context) {
    if (found.count > MOST_POSITIONS_OFFERED) return [];
    const fixes = found.features(found.count).flatMap((feature) => {
      const [marker, known] = [
        referenceToFeature(context.staging, feature),
        inCatalog(feature.name, context),
      ];
      return (['chr', 'mb'] as const).map((field) => ({
        type: 'set-marker-field',
        marker,
        field,
        value: known?.[field],
      }));
    });
    return [{ label: `Take the catalog’s position for ${counted(found.count, 'marker')}`, fixes }];
  },
};

interface Mapped {
  id: number;
  name: string;
  cm: number;
  mb: number;
  /** The marker before it in the longest ordered run that it ends. */
  previous?: Mapped;
}

/** The most markers whose cM never falls as their Mb rises: a longest non-decreasing subsequence. */
function largestAgreement(byMb: readonly Mapped[]): Set<Mapped> {
  const ends: Mapped[] = [];
  for (const marker of byMb) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.cm ?? 0) <= marker.cm) low = middle + 1;
      else high = middle;
    }
    marker.previous = ends[low - 1];
    ends[low] = marker;
  }
  const agreeing = new Set<Mapped>();
  for (let marker = ends.at(-1); marker; marker = marker.previous) agreeing.add(marker);
  return agreeing;
}

function mappedByChromosome({ staging }: CheckContext): Map<string, Mapped[]> {
  const chromosomes = new Map<string, Mapped[]>();
  for (const feature of staging.features.all('marker')) {
    const [chr, cm, mb] = [feature.fields.get('chr'), positionOf(feature, 'cm'), megabasesOf(feature)];
    if (!feature.inData || chr === undefined || cm === undefined || mb === undefined) continue;
    const key = chromosomeKey(chr);
    const markers = chromosomes.get(key) ?? [];
    markers.push({ id: feature.id, name: feature.name, cm, mb });
    chromosomes.set(key, markers);
  }
  return chromosomes;
}

const orderConflict: SubmissionRule = {
  code: 'marker.order-conflict',
  part: 'genotypes',
  severity: 'warning',
  title: 'Markers whose genetic and physical order disagree',
  unit: 'marker',
  advice: 'Without these markers the two maps agree. Check their cM and Mb.',
  reads: ['marker-fields'],
  applies: hasGenotypes,
  *find(context) {
    for (const markers of mappedByChromosome(context).values()) {
      const agreeing = largestAgreement(markers.sort((a, b) => a.mb - b.mb || a.cm - b.cm));
      const ordered = markers.filter((marker) => agreeing.has(marker));
      let passed = 0;
      for (const marker of markers) {
        if (agreeing.has(marker)) {
          passed++;
          continue;
        }
        const before = ordered[passed - 1];
        const other = (before && before.cm > marker.cm ? before : ordered[passed]) ?? marker;
        const [own, others] = [marker, other].map(
          ({ name, cm, mb }) => `${quoted(name)} is at ${mb} Mb and ${cm} cM`,
        );
        yield { featureId: marker.id, field: 'cm', message: `${own ?? ''}, but ${others ?? ''}.` };
      }
    }
  },
  suggest: ({ count }) => [dropFlagged('marker', orderConflict.code, `Drop the ${counted(count, 'marker')}`)],
};

export const markerRules: Rule[] = [
  notInData,
  positionMissing,
  chromosomeMissing,
  malformed('cm', 'cM', (cm) => cm !== undefined),
  malformed('mb', 'Mb', isPhysicalPosition),
  positionConflict,
  orderConflict,
];
