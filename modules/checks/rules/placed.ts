import type { Axis, Feature } from '../../staging/index.js';
import { counted, listed } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import { UNKNOWN } from '../description.js';
import type { Suggestion } from '../rule.js';
import { hasGenotypes, isExpression } from './conditions.js';

/** Markers and probe sets both lie on chromosomes, and share the rules for that. */
export interface Placed {
  axis: Axis;
  prefix: string;
  unit: string;
  /** For the start of a title. */
  plural: string;
  applies: (context: CheckContext) => boolean;
}

export const MARKERS: Placed = {
  axis: 'marker',
  prefix: 'marker',
  unit: 'marker',
  plural: 'Markers',
  applies: hasGenotypes,
};

export const PROBE_SETS: Placed = {
  axis: 'trait',
  prefix: 'probe-set',
  unit: 'probe set',
  plural: 'Probe sets',
  applies: isExpression,
};

/** Whether a promotion would store the feature's fields. A probe set that the platform has keeps its own. */
export function isStored(feature: Feature, context: CheckContext): boolean {
  return feature.inData && (feature.axis === 'marker' || context.known('trait', feature.name).length === 0);
}

const MOST_RECODED = 500;

/** Offers to rewrite, in one step, each tagged text of a rule for which `rewrite` has an answer. */
export function recodeTags(
  { axis, unit }: Placed,
  { code, field }: { code: string; field: string },
  context: CheckContext,
  rewrite: (text: string) => string | undefined,
): Suggestion[] {
  const known = context.tags(code, MOST_RECODED).flatMap(({ tag, count }) => {
    const to = rewrite(tag);
    return to === undefined ? [] : [{ from: tag, to, count }];
  });
  if (known.length === 0) return [];
  const changes = listed(known.map(({ from, to }) => `${from} as ${to}`));
  const count = known.reduce((sum, each) => sum + each.count, 0);
  const codes = known.map(({ from, to }) => ({ from, to }));
  return [
    {
      label: `Write ${changes} (${counted(count, unit)})`,
      fixes: [{ type: 'recode-field', of: axis, field, codes }],
    },
  ];
}

/** A marker's field is cleared. A probe set must have each of its fields, and so says that nobody knows. */
export function forgetFields(
  { axis, unit }: Placed,
  { code, count }: { code: string; count: number },
  what: string,
  fields: readonly string[],
): Suggestion {
  const [value, which] = [axis === 'marker' ? null : UNKNOWN, `the ${what} of ${counted(count, unit)}`];
  return {
    label: value === null ? `Clear ${which}` : `Mark ${which} as not known`,
    fixes: fields.map((field) => ({
      type: 'set-fields',
      of: axis,
      names: { flaggedBy: code },
      field,
      value,
    })),
  };
}
