import type { Feature } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import { approvedCategory, categoryKey, splitPrefix } from '../categories.js';
import type { CheckContext } from '../check-context.js';
import type { Facet, Rule, SubmissionRule, Suggestion } from '../rule.js';
import { firstTagged, taggedFeatures } from '../tagged.js';
import { unitKey } from '../units.js';
import { hasPhenotypes } from './conditions.js';
import { MOST_NAMED, setTraitField } from './subjects.js';

const MOST_SPELLINGS = 5000;
const MOST_CLUSTERS_OFFERED = 10;
const LONGEST_SPELLING = 100;

interface Variant {
  text: string;
  count: number;
  usual: string;
}

/** A text of each trait that should be spelt in one way. */
interface Spelt {
  facet: Facet['code'];
  textOf(trait: Feature): string | undefined;
  fieldOf(trait: Feature): string;
  keyOf(text: string): string;
  /** The spelling that wins however rare it is. Without one, the commonest wins. */
  approved?(text: string, context: CheckContext): string | undefined;
  respell(variant: Variant, context: CheckContext): Suggestion['fixes'];
}

const units: Spelt = {
  facet: 'facet.units',
  textOf: ({ fields }) => fields.get('units'),
  fieldOf: () => 'units',
  keyOf: unitKey,
  respell: ({ text, usual }) => [
    {
      type: 'replace-text',
      of: 'trait',
      field: 'units',
      find: text,
      replace: usual,
      whole: true,
      matchCase: true,
    },
  ],
};

/** A trait's category is in a column of that name or, more often, starts its description. */
function categoryField({ fields }: Feature): string {
  return ['category', 'Category'].find((field) => fields.has(field)) ?? 'description';
}

const categories: Spelt = {
  facet: 'facet.category',
  textOf(trait) {
    const field = categoryField(trait);
    const text = trait.fields.get(field);
    return text && field === 'description' ? splitPrefix(text)?.category : text;
  },
  fieldOf: categoryField,
  keyOf: categoryKey,
  approved: approvedCategory,
  // Finding and replacing would also change the term further along a description.
  respell: ({ text, usual }, context) =>
    taggedFeatures(context, 'facet.category', text, MOST_NAMED).map((trait) => {
      const field = categoryField(trait);
      const respelt = trait.fields.get(field)?.replace(text, () => usual);
      return setTraitField(trait, field, respelt, context);
    }),
};

function variantsOf(spelt: Spelt, context: CheckContext): Variant[] {
  const usualByKey = new Map<string, string>();
  // The commonest come first, so the first of each cluster is its usual spelling.
  return context.tags(spelt.facet, MOST_SPELLINGS).flatMap(({ tag: text, count }) => {
    const key = spelt.keyOf(text);
    const usual = spelt.approved?.(text, context) ?? usualByKey.get(key) ?? text;
    usualByKey.set(key, usual);
    return usual === text ? [] : [{ text, count, usual }];
  });
}

function unify(spelt: Spelt, context: CheckContext): Suggestion[] {
  const variants = variantsOf(spelt, context);
  const fixes = new Map(
    variants.slice(0, MOST_NAMED).map((variant) => [variant, spelt.respell(variant, context)]),
  );
  const usuals = [...new Set([...fixes.keys()].map(({ usual }) => usual))];
  const each = usuals.slice(0, MOST_CLUSTERS_OFFERED).map((usual) => {
    const cluster = variants.filter((variant) => variant.usual === usual);
    return {
      label: `Write ${listed(cluster.map(({ text }) => quoted(text)))} as ${quoted(usual)}`,
      fixes: cluster.flatMap((variant) => fixes.get(variant) ?? []),
    };
  });
  const all = {
    label: `Use the usual spelling for all ${counted(fixes.size, 'variant')}`,
    fixes: [...fixes.values()].flat(),
  };
  return usuals.length > 1 ? [all, ...each] : each;
}

function variantRule(code: string, title: string, spelt: Spelt): SubmissionRule {
  return {
    code,
    title,
    severity: 'warning',
    part: 'traits',
    unit: 'spelling',
    advice: 'Use one spelling, so that a search finds all the traits.',
    reads: ['trait-fields'],
    applies: hasPhenotypes,
    find(context) {
      const variants = variantsOf(spelt, context);
      const first = firstTagged(
        context,
        spelt.facet,
        variants.map(({ text }) => text),
      );
      return variants.map(({ text, count, usual }) => {
        const trait = context.staging.features.get(first.get(text) ?? 0);
        const message = `${quoted(text)} (${counted(count, 'trait')}) is another spelling of ${quoted(usual)}.`;
        return { featureId: trait?.id, field: trait && spelt.fieldOf(trait), value: text, message };
      });
    },
    suggest: (_found, context) => unify(spelt, context),
  };
}

export const spellingRules: Rule[] = [
  variantRule('trait.units-variant', 'Units that are spelt in several ways', units),
  variantRule('description.category-variant', 'Categories that are spelt in another way', categories),
];

export const spellingFacets: Facet[] = [units, categories].map((spelt) => ({
  code: spelt.facet,
  axis: 'trait',
  tag({ feature }, context) {
    const text = feature.inData && hasPhenotypes(context) ? spelt.textOf(feature) : undefined;
    return text && text.length <= LONGEST_SPELLING ? text : undefined;
  },
}));
