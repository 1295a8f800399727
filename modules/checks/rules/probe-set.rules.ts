import { parseNumber } from '../../formats/index.js';
import type { Feature } from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';
import { isUnknown } from '../description.js';
import { chromosomeKey, isPhysicalPosition, samePosition, stated } from '../position.js';
import type { FeatureFinding, FeatureRule, Suggestion } from '../rule.js';
import { looksLikeDate } from '../spreadsheet-date.js';
import { isExpression, needsCatalog } from './conditions.js';
import { forgetFields, isStored, PROBE_SETS, recodeTags } from './placed.js';

const LABELS = {
  symbol: 'gene symbol',
  chr: 'chromosome',
  mb: 'Mb',
  description: 'description',
  geneid: 'Entrez gene id',
  strand_gene: 'gene strand',
  strand_probe: 'probe strand',
} as const;
type AnnotationField = keyof typeof LABELS;

/** What a probe set that is new to its platform must have. */
export const ANNOTATION_FIELDS = Object.keys(LABELS) as readonly AnnotationField[];

const probeSetRule = { axis: 'trait', unit: 'probe set', applies: isExpression } as const;

/** One finding for all the fields that pass the test, placed at the first of them. */
function inFields(
  { fields }: Feature,
  test: (text: string | undefined) => boolean,
  explain: (labels: string[]) => string,
): FeatureFinding | undefined {
  const passes = (field: AnnotationField): boolean => test(fields.get(field));
  const field = ANNOTATION_FIELDS.find(passes);
  return (
    field && { field, explain: () => explain(ANNOTATION_FIELDS.filter(passes).map((each) => LABELS[each])) }
  );
}

function gaps(feature: Feature, opening: string): FeatureFinding | undefined {
  return inFields(
    feature,
    (text) => text === undefined,
    (labels) =>
      `${quoted(feature.name)} ${opening} ${labels.length === ANNOTATION_FIELDS.length ? 'all annotation' : `its ${listed(labels, 6)}`}.`,
  );
}

function notKnown(code: string, count: number): Suggestion {
  return {
    label: `Mark what is lacking as not known (${counted(count, 'probe set')})`,
    fixes: [{ type: 'annotation-not-known', traits: { flaggedBy: code } }],
  };
}

const annotationMissing: FeatureRule = {
  ...probeSetRule,
  code: 'probe-set.annotation-missing',
  severity: 'error',
  title: 'New probe sets that lack annotation',
  advice: 'Upload an annotation table, fill the gaps here, or mark them as not known.',
  skipped: needsCatalog,
  check({ feature }, context) {
    const finding = gaps(feature, 'is new to the platform, and lacks');
    return finding && isStored(feature, context) ? finding : undefined;
  },
  suggest: ({ count }) => [notKnown(annotationMissing.code, count)],
};

const annotationIncomplete: FeatureRule = {
  ...probeSetRule,
  code: 'probe-set.annotation-incomplete',
  severity: 'warning',
  title: 'Probe sets that lack annotation',
  advice:
    'Those that are new to the platform will need it. Only a submission on a server can tell which they are.',
  applies: (context) => isExpression(context) && !context.catalog,
  check: ({ feature }) => (feature.inData ? gaps(feature, 'lacks') : undefined),
  suggest: ({ count }) => [notKnown(annotationIncomplete.code, count)],
};

const annotationUnknown: FeatureRule = {
  ...probeSetRule,
  code: 'probe-set.annotation-unknown',
  severity: 'warning',
  title: 'Probe sets whose annotation is not known',
  advice: 'Give it if you can: a later submission cannot add it. The curator will see this.',
  check({ feature }, context) {
    const finding = inFields(
      feature,
      isUnknown,
      (labels) => `Not known for ${quoted(feature.name)}: ${listed(labels, 7)}.`,
    );
    return finding && isStored(feature, context) ? finding : undefined;
  },
};

function agrees(field: AnnotationField, text: string, known: string): boolean {
  if (field === 'mb') return samePosition(text, Number(known));
  return field === 'chr' ? chromosomeKey(text) === chromosomeKey(known) : nameKey(text) === nameKey(known);
}

const annotationDiffers: FeatureRule = {
  ...probeSetRule,
  code: 'probe-set.annotation-differs',
  severity: 'warning',
  title: 'Annotation that differs from the catalog’s',
  unit: 'field',
  advice:
    'The platform’s probe sets are never overwritten, so yours will not be stored. Check that it is the right platform.',
  skipped: needsCatalog,
  check({ feature }, context) {
    const [known] = feature.inData && feature.fields.size > 0 ? context.known('trait', feature.name) : [];
    if (!known) return undefined;
    return ANNOTATION_FIELDS.flatMap((field) => {
      const [text, theirs] = [stated(feature, field), known.fields?.[field]];
      if (text === undefined || (theirs !== undefined && agrees(field, text, theirs))) return [];
      const explain = (): string =>
        `The ${LABELS[field]} of ${quoted(feature.name)} is ${quoted(text)} here, but ${theirs === undefined ? 'not known' : quoted(theirs)} in the catalog.`;
      return [{ field, explain }];
    });
  },
};

interface Format {
  name: string;
  field: AnnotationField;
  advice: string;
  valid: (text: string) => boolean;
  /** What the text must have meant, where that is beyond doubt. */
  rewrite?: (text: string) => string | undefined;
}

function malformed({ name, field, advice, valid, rewrite }: Format): FeatureRule {
  const code = `probe-set.${name}-malformed`;
  return {
    ...probeSetRule,
    code,
    severity: 'error',
    title: `Probe sets with a malformed ${LABELS[field]}`,
    advice,
    check({ feature }, context) {
      const text = stated(feature, field);
      if (text === undefined || valid(text) || !isStored(feature, context)) return undefined;
      const explain = (): string =>
        `${quoted(text)} cannot be the ${LABELS[field]} of ${quoted(feature.name)}.`;
      return { field, tag: rewrite?.(text) === undefined ? undefined : text, explain };
    },
    suggest: ({ count }, context) => [
      ...(rewrite ? recodeTags(PROBE_SETS, { code, field }, context, rewrite) : []),
      forgetFields(PROBE_SETS, { code, count }, LABELS[field], [field]),
    ],
  };
}

const STRAND = {
  advice: 'A strand is + or -.',
  valid: (text: string): boolean => text === '+' || text === '-',
  rewrite(text: string): string | undefined {
    if (/^(?:\+?1|plus|forward|fwd|\(\+\))$/i.test(text)) return '+';
    return /^(?:[−-]1|minus|reverse|rev|[−–]|\(-\))$/i.test(text) ? '-' : undefined;
  },
};

const FORMATS: readonly Format[] = [
  {
    name: 'chromosome',
    field: 'chr',
    advice: 'Give the name of one chromosome, such as 7 or X.',
    valid: (text) => /^[a-z\d][\w.-]*$/i.test(text) && !/^\d+\.\d+$/.test(text),
    rewrite: (text) => /^(\d+)\.0+$/.exec(text)?.[1],
  },
  {
    name: 'mb',
    field: 'mb',
    advice: 'Write one plain number, without units or thousands separators.',
    valid: (text) => isPhysicalPosition(parseNumber(text)),
  },
  {
    name: 'geneid',
    field: 'geneid',
    advice: 'An Entrez gene id is one whole number, such as 11287.',
    valid: (text) => /^[1-9]\d*$/.test(text),
    rewrite: (text) => /^(?:GeneID:\s*)?([1-9]\d*)(?:\.0+)?$/i.exec(text)?.[1],
  },
  { ...STRAND, name: 'gene-strand', field: 'strand_gene' },
  { ...STRAND, name: 'probe-strand', field: 'strand_probe' },
];

const symbolIsDate: FeatureRule = {
  ...probeSetRule,
  code: 'probe-set.symbol-is-date',
  severity: 'warning',
  title: 'Gene symbols that a spreadsheet turned into dates',
  // 1-Mar was March1 or Marc1, so no symbol can be offered.
  advice:
    'Spreadsheets turn Sept2 into 2-Sep. Restore each symbol from the original annotation, or by its Entrez gene id.',
  check({ feature }, context) {
    const symbol = feature.fields.get('symbol');
    // Five digits from 3 or 4 are a date of this age as a spreadsheet counts days.
    if (symbol === undefined || !(looksLikeDate(symbol) || /^[34]\d{4}$/.test(symbol))) return undefined;
    if (!isStored(feature, context)) return undefined;
    return {
      field: 'symbol',
      explain: () => `${quoted(feature.name)} has the gene symbol ${quoted(symbol)}.`,
    };
  },
  suggest: ({ count }) => [
    forgetFields(PROBE_SETS, { code: symbolIsDate.code, count }, LABELS.symbol, ['symbol']),
  ],
};

export const probeSetRules = [
  ...FORMATS.map(malformed),
  annotationMissing,
  annotationIncomplete,
  annotationUnknown,
  annotationDiffers,
  symbolIsDate,
];
