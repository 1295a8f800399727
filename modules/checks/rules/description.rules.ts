import type { Feature } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import { approvedCategory, splitPrefix } from '../categories.js';
import type { CheckContext } from '../check-context.js';
import { bracketedUnits, isUnknown } from '../description.js';
import type { FeatureRule, Rule } from '../rule.js';
import { unitKey } from '../units.js';
import { hasPhenotypes, needsCatalog } from './conditions.js';
import { MOST_NAMED, rewriteField } from './subjects.js';

const GENERIC_OPENING =
  /^(?:adjusted|baseline|bilateral|count|decrease|difference|distance|induction|left|maximum|mean|new|number|percent|percentage|right|time|total)(?![\p{L}-])/iu;

function descriptionOf({ fields }: Feature): string {
  return fields.get('description') ?? '';
}

function knownUnits({ fields }: Feature): string | undefined {
  const units = fields.get('units');
  return isUnknown(units) ? undefined : units;
}

type DescriptionRule = Pick<FeatureRule, 'code' | 'title' | 'advice' | 'skipped' | 'suggest'> & {
  /** What is wrong with the description, if anything is. */
  fault(description: string, trait: Feature, context: CheckContext): string | undefined;
};

function descriptionRule(rule: DescriptionRule): FeatureRule {
  return {
    ...rule,
    axis: 'trait',
    unit: 'trait',
    severity: 'warning',
    applies: hasPhenotypes,
    check({ feature }, context) {
      const description = descriptionOf(feature);
      // These two have rules of their own, which say all that there is to say.
      if (!feature.inData || description === '' || description === feature.name) return undefined;
      const message = rule.fault(description, feature, context);
      return message === undefined ? undefined : { field: 'description', explain: () => message };
    },
  };
}

function needsCategories(context: CheckContext): string | undefined {
  return (
    needsCatalog(context) ??
    (context.catalog?.categories.length === 0
      ? 'The catalog has no categories for this family of species.'
      : undefined)
  );
}

/** The description with a colon after its opening run of approved terms, if it has such a run and no colon. */
function withColon(description: string, context: CheckContext): string | undefined {
  if (!context.catalog || splitPrefix(description)) return undefined;
  let end: RegExpExecArray | undefined;
  for (const mark of description.matchAll(/\s*(?:[,;.]|\s[-–])\s*(?=\S)/g)) {
    if (!approvedCategory(description.slice(end ? end.index + end[0].length : 0, mark.index), context)) break;
    end = mark;
  }
  return end && `${description.slice(0, end.index)}: ${description.slice(end.index + end[0].length)}`;
}

const noPrefix = descriptionRule({
  code: 'description.category-missing',
  title: 'Descriptions that do not start with a category',
  advice: 'Start with one or more categories and a colon, as in “Metabolism, liver: Glycogen level [mg/g]”.',
  fault: (description, _trait, context) =>
    splitPrefix(description) || withColon(description, context)
      ? undefined
      : `${quoted(description)} has no category closed by a colon.`,
});

const noColon = descriptionRule({
  code: 'description.colon-missing',
  title: 'Descriptions without a colon after their categories',
  advice: 'Close the categories with a colon.',
  skipped: needsCategories,
  fault: (description, _trait, context) =>
    withColon(description, context) && `${quoted(description)} starts with a category, but no colon follows.`,
  suggest: (found, context) =>
    rewriteField(
      'Put a colon after the approved categories',
      'description',
      found.features(MOST_NAMED),
      (trait) => withColon(descriptionOf(trait), context),
      context,
    ),
});

const unknownCategory = descriptionRule({
  code: 'description.category-unknown',
  title: 'Descriptions whose first category is not an approved one',
  advice: 'Use a term from the list under Categories, or ask a curator to add yours.',
  skipped: needsCategories,
  fault(description, _trait, context) {
    const category = splitPrefix(description)?.category;
    return category === undefined || approvedCategory(category, context)
      ? undefined
      : `${quoted(category)} is not among the approved categories.`;
  },
});

const genericOpening = descriptionRule({
  code: 'description.opening-word',
  title: 'Descriptions that open with a generic word',
  advice: 'Put what was measured first, so that related traits sort together: “Brain weight, total”.',
  fault(description) {
    const body = splitPrefix(description)?.body ?? description;
    const word = GENERIC_OPENING.exec(body)?.[0];
    return word && `${quoted(body)} opens with ${quoted(word)}, which does not say what was measured.`;
  },
});

const noBrackets = descriptionRule({
  code: 'description.units-missing',
  title: 'Descriptions that do not give their units in brackets',
  advice: 'End the description with the units in square brackets.',
  fault(description, trait) {
    const units = knownUnits(trait);
    return units === undefined || /\[.+\]/s.test(description)
      ? undefined
      : `${quoted(description)} does not end in [${units}].`;
  },
  suggest: (found, context) =>
    rewriteField(
      'Add the units in brackets',
      'description',
      found.features(MOST_NAMED),
      (trait) => `${descriptionOf(trait)} [${knownUnits(trait) ?? ''}]`,
      context,
    ),
});

const otherUnits = descriptionRule({
  code: 'description.units-disagree',
  title: 'Descriptions whose bracketed units are not the trait’s units',
  advice: 'Find out which the values are in, and correct the other.',
  fault(description, trait) {
    const [units, bracketed] = [knownUnits(trait), bracketedUnits(description)];
    if (units === undefined || bracketed === undefined || units === bracketed) return undefined;
    // Brackets may add a remark, as in [mg; residual], or explain a scale, as in [0=absent, 1=present].
    const agrees = [bracketed, ...bracketed.split(/[,;]/)].some((part) => unitKey(part) === unitKey(units));
    return agrees || bracketed.includes('=')
      ? undefined
      : `The description says ${quoted(bracketed)}, but the units are ${quoted(units)}.`;
  },
  suggest(found, context) {
    const traits = found.features(MOST_NAMED);
    const inBrackets = (trait: Feature): string =>
      `${descriptionOf(trait).slice(0, descriptionOf(trait).lastIndexOf('['))}[${knownUnits(trait) ?? ''}]`;
    return [
      ...rewriteField(
        'The units are right: correct the brackets',
        'description',
        traits,
        inBrackets,
        context,
      ),
      ...rewriteField(
        'The brackets are right: correct the units',
        'units',
        traits,
        (trait) => bracketedUnits(descriptionOf(trait)),
        context,
      ),
    ];
  },
});

export const descriptionRules: Rule[] = [
  otherUnits,
  noPrefix,
  noColon,
  unknownCategory,
  genericOpening,
  noBrackets,
];
