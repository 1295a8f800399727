import type { Severity } from '../../formats/index.js';
import { PART_OF_AXIS } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';
import type { CatalogFacts } from '../catalog-view.js';
import type { CheckContext } from '../check-context.js';
import {
  BASES_IN_MB,
  chromosomeKey,
  looksLikeBasePairs,
  megabasesOf,
  positionOf,
  stated,
} from '../position.js';
import type { Facet, FeatureRule, Rule, SubmissionRule } from '../rule.js';
import { needsAssembly, needsCatalog } from './conditions.js';
import { forgetFields, isStored, MARKERS, type Placed, PROBE_SETS, recodeTags } from './placed.js';

type Chromosome = NonNullable<CatalogFacts['chromosomes']>[number];

function needsChromosomes(context: CheckContext): string | undefined {
  const lacking = `The catalog has no chromosomes for ${context.target?.assembly ?? ''}. A curator can load them.`;
  return needsAssembly(context) ?? (context.catalog?.chromosomes ? undefined : lacking);
}

function needsLengths(context: CheckContext): string | undefined {
  const known = context.catalog?.chromosomes?.some(({ length }) => length !== null);
  const lacking = `The catalog has no chromosome lengths for ${context.target?.assembly ?? ''}. A curator can load them.`;
  return needsChromosomes(context) ?? (known ? undefined : lacking);
}

function chromosomesByName({ catalog }: CheckContext): Map<string, Chromosome> {
  return new Map(catalog?.chromosomes?.map((each) => [nameKey(each.name), each]));
}

function chromosomesByKey({ catalog }: CheckContext): Map<string, Chromosome> {
  return new Map(catalog?.chromosomes?.map((each) => [chromosomeKey(each.name), each]));
}

/** The chromosome that a name means, however it is spelt. */
function meant(name: string, context: CheckContext): Chromosome | undefined {
  return (
    context.once(chromosomesByName).get(nameKey(name)) ??
    context.once(chromosomesByKey).get(chromosomeKey(name))
  );
}

/** Many programs number X after the last autosome: 20 in the mouse, 23 in humans. */
function numberOfX(context: CheckContext): string {
  const numbers = [...context.once(chromosomesByKey).keys()].filter((key) => /^\d+$/.test(key));
  return String(numbers.length + 1);
}

function unknownChromosome(placed: Placed, severity: Severity): FeatureRule {
  const { axis, prefix, unit, plural, applies } = placed;
  const code = `${prefix}.chromosome-unknown`;
  return {
    ...{ code, axis, severity, unit, applies },
    title: `${plural} on a chromosome that the assembly lacks`,
    advice:
      'Use the assembly’s name for the chromosome, or check that the submission names the right assembly.',
    skipped: needsChromosomes,
    check({ feature }, context) {
      const chr = stated(feature, 'chr');
      if (chr === undefined || context.once(chromosomesByName).has(nameKey(chr))) return undefined;
      if (!isStored(feature, context)) return undefined;
      const explain = (): string => `${context.target?.assembly ?? ''} has no chromosome ${quoted(chr)}.`;
      return { field: 'chr', tag: chr, explain };
    },
    suggest: ({ count }, context) => [
      ...recodeTags(placed, { code, field: 'chr' }, context, (chr) => {
        const name = chromosomeKey(chr) === numberOfX(context) ? 'X' : chr;
        return meant(name, context)?.name;
      }),
      forgetFields(
        placed,
        { code, count },
        'position',
        axis === 'marker' ? ['chr', 'cm', 'mb'] : ['chr', 'mb'],
      ),
    ],
  };
}

function inBasePairs({ axis, prefix, unit, applies }: Placed): FeatureRule {
  return {
    ...{ axis, unit, applies },
    code: `${prefix}.position-in-base-pairs`,
    severity: 'error',
    title: 'Positions that seem to be in base pairs',
    advice: 'Physical positions are in megabases: 3010274 is written 3.010274.',
    check: ({ feature }, context) =>
      looksLikeBasePairs(positionOf(feature, 'mb') ?? 0) && isStored(feature, context)
        ? {
            field: 'mb',
            explain: () => `${quoted(feature.name)} cannot lie at ${feature.fields.get('mb') ?? ''} Mb.`,
          }
        : undefined,
    suggest: () => [
      { label: 'Convert the base pairs to Mb', fixes: [{ type: 'base-pairs-to-mb', of: axis }] },
    ],
  };
}

function pastTheEnd(placed: Placed): FeatureRule {
  const { axis, prefix, unit, applies } = placed;
  const code = `${prefix}.position-past-end`;
  return {
    ...{ code, axis, unit, applies },
    severity: 'error',
    title: 'Positions past the end of the chromosome',
    advice: 'The positions may be from another assembly. Name that one, or correct them.',
    skipped: needsLengths,
    check({ feature }, context) {
      const [mb, chr] = [megabasesOf(feature), feature.fields.get('chr')];
      if (mb === undefined || chr === undefined) return undefined;
      const end = (meant(chr, context)?.length ?? Infinity) / BASES_IN_MB;
      // A position at the very end may have been rounded up.
      if (mb <= end + 0.001 || !isStored(feature, context)) return undefined;
      return {
        field: 'mb',
        explain: () =>
          `${quoted(feature.name)} is at ${mb} Mb, but chromosome ${chr} of ${context.target?.assembly ?? ''} ends at ${end} Mb.`,
      };
    },
    suggest: ({ count }) => [forgetFields(placed, { code, count }, 'Mb', ['mb'])],
  };
}

function withMb({ axis, prefix }: Placed): Facet {
  return {
    code: `facet.${prefix}-with-mb`,
    axis,
    tag: ({ feature }, context) =>
      positionOf(feature, 'mb') !== undefined && isStored(feature, context) ? 'mb' : undefined,
  };
}

function assemblyMissing(placed: Placed): SubmissionRule {
  const { axis, prefix, unit, applies } = placed;
  return {
    code: `${prefix}.assembly-missing`,
    part: PART_OF_AXIS[axis],
    severity: 'warning',
    title: 'Positions in Mb without an assembly',
    unit: 'case',
    advice:
      'Name the assembly in the submission’s details, so that the positions can be checked and compared.',
    reads: [`${axis}-fields`],
    applies: (context) => applies(context) && context.promotes(PART_OF_AXIS[axis]),
    skipped: needsCatalog,
    *find(context) {
      const [positioned] = context.tags(withMb(placed).code, 1);
      if (!positioned || context.target?.assembly) return;
      const assemblies = context.catalog?.assemblies ?? [];
      const choice = assemblies.length > 0 ? ` The catalog has ${listed(assemblies, 6)}.` : '';
      const message = `Nothing says which assembly the Mb of ${counted(positioned.count, unit)} refer to.${choice}`;
      for (const feature of context.staging.features.all(axis)) {
        if (positionOf(feature, 'mb') === undefined) continue;
        yield { featureId: feature.id, field: 'mb', message };
        return;
      }
    },
  };
}

export const assemblyFacets: Facet[] = [withMb(MARKERS), withMb(PROBE_SETS)];

export const assemblyRules: Rule[] = [
  unknownChromosome(MARKERS, 'error'),
  // A probe set's chromosome is stored as text, and annotations do name unplaced contigs.
  unknownChromosome(PROBE_SETS, 'warning'),
  ...[MARKERS, PROBE_SETS].flatMap((placed) => [
    inBasePairs(placed),
    pastTheEnd(placed),
    assemblyMissing(placed),
  ]),
];
