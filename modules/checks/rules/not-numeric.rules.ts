import { type Feature, LAYERS, referenceToFeature } from '../../staging/index.js';
import { Distribution } from '../../statistics/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import { bracketedUnits } from '../description.js';
import type { CheckedRow, FeatureFinding, FeatureRule, Found, Suggestion } from '../rule.js';
import { isCommonUnit, unitKey } from '../units.js';
import { classify, explainUnread, isToken, type UnreadText } from '../unread-text.js';
import { hasPhenotypes } from './conditions.js';
import { groupUnread, MOST_NAMED, referencesTo } from './subjects.js';

const CODE = 'value.not-numeric';
/** A tag is one of these, a colon, and the text that one fix would settle. Their suggestions come in this order. */
const REMEDIES = ['column', 'suffixed', 'decimal', 'grouped', 'either', 'missing', 'limit', 'word'] as const;
type Remedy = (typeof REMEDIES)[number];
const MOST_TAGS_READ = 100;
const MOST_TRAITS_READ = 50;
const MOST_COLUMNS_OFFERED = 4;

type Forms = Map<string, UnreadText>;

/** Words and labels with no number among them: a sex, a cage or a date, and no damaged measurement. */
function isTextColumn({ values, cells }: CheckedRow, forms: Forms): boolean {
  if (values.count > 0) return false;
  const all = Array.from(cells.value.unread.values(), (text) => forms.get(text)?.form);
  const labels = all.filter((form) => form === 'word' || form === 'other').length;
  return labels >= 2 && labels > all.filter((form) => form !== 'missing').length / 2;
}

/** The trait's one suffix, if taking it off cannot leave numbers in two different units. */
function removableSuffix({ feature, values }: CheckedRow, forms: Forms): string | undefined {
  const suffixed = [...forms.values()].filter((each) => each.form === 'suffixed');
  const suffix = suffixed[0]?.suffix;
  if (suffix === undefined || suffixed.some((each) => each.suffix !== suffix)) return undefined;
  const units = feature.fields.get('units') ?? bracketedUnits(feature.fields.get('description'));
  if (units !== undefined) return unitKey(units) === unitKey(suffix) ? suffix : undefined;
  const fits = (number: number): boolean =>
    number >= values.min - Math.abs(values.min) * 0.75 && number <= values.max + Math.abs(values.max) * 3;
  return isCommonUnit(suffix) && (values.count === 0 || suffixed.every(({ number }) => fits(number)))
    ? suffix
    : undefined;
}

function remedyOfMarks({ decimal, grouped }: Extract<UnreadText, { form: 'marked' }>): Remedy {
  if (decimal === undefined) return 'grouped';
  return grouped === undefined ? 'decimal' : 'either';
}

function tagOf(text: string, unread: UnreadText | undefined, suffix: string | undefined): string | undefined {
  if (unread?.form === 'marked') return `${remedyOfMarks(unread)}:`;
  if (unread?.form === 'suffixed') return suffix && `suffixed:${suffix}`;
  return unread && unread.form !== 'other' && isToken(text) ? `${unread.form}:${text}` : undefined;
}

function check(row: CheckedRow): FeatureFinding[] | undefined {
  const { feature, cells } = row;
  if (cells.value.unread.size + cells.se.unread.size + cells.n.unread.size === 0) return undefined;
  const forms: Forms = new Map();
  for (const layer of LAYERS) {
    for (const text of cells[layer].unread.values()) if (!forms.has(text)) forms.set(text, classify(text));
  }
  const suffix = removableSuffix(row, forms);
  return LAYERS.flatMap((layer): FeatureFinding | FeatureFinding[] => {
    const { unread } = cells[layer];
    if (layer === 'value' && isTextColumn(row, forms)) {
      const explain = (): string =>
        `${quoted(feature.name)} holds text in ${counted(unread.size, 'cell')}, such as ${listed([...new Set(unread.values())].slice(0, 2).map((text) => quoted(text)))}, and no number. If it describes the samples, move it to their attributes.`;
      return { layer, sampleIds: cells.value.filled(), tag: 'column:', folded: true, explain };
    }
    const groups = groupUnread(cells[layer], (text) => tagOf(text, forms.get(text), suffix));
    return Array.from(groups, ([tag, sampleIds]) => ({
      layer,
      sampleIds,
      tag,
      explain: (id) => explainUnread(unread.get(id) ?? ''),
    }));
  });
}

function mapTokens(
  label: string,
  values: Iterable<readonly [string, number | null | undefined]>,
): Suggestion {
  return { label, fixes: Array.from(values, ([token, value]) => ({ type: 'map-token', token, value })) };
}

function textsIn(traits: readonly Feature[], { staging }: CheckContext): string[] {
  const all = traits.map(({ id }) => staging.cells.get(id));
  return [...new Set(all.flatMap((cells) => LAYERS.flatMap((layer) => [...cells[layer].unread.values()])))];
}

interface Case {
  text: string;
  cells: string;
  traits: (limit: number) => Feature[];
  context: CheckContext;
}

function settleColumns({ traits, context }: Case): Suggestion[] {
  const columns = traits(MOST_COLUMNS_OFFERED);
  const tokens = textsIn(columns, context);
  const names = listed(
    columns.map(({ name }) => quoted(name)),
    MOST_COLUMNS_OFFERED,
  );
  const moves = columns.map((trait) => ({
    label: `Move ${quoted(trait.name)} to the sample attributes`,
    fixes: [{ type: 'move-to-attributes', trait: referenceToFeature(context.staging, trait) }],
  }));
  const asMissing = mapTokens(
    `Treat ${listed(tokens)} as missing`,
    tokens.map((token) => [token, null] as const),
  );
  const drop = {
    label: `Drop ${names}`,
    fixes: [{ type: 'drop-traits', traits: referencesTo(columns, context) }],
  };
  return [...moves, tokens.length <= 3 ? asMissing : drop];
}

function removeSuffix({ text: suffix, traits: tagged, context }: Case): Suggestion[] {
  const features = tagged(MOST_NAMED);
  const traits = referencesTo(features, context);
  const withoutUnits = hasPhenotypes(context)
    ? referencesTo(
        features.filter(({ fields }) => !fields.has('units')),
        context,
      )
    : [];
  const label = `Take ${quoted(suffix)} off the numbers of ${counted(traits.length, 'trait')}`;
  const remove = { type: 'remove-suffix', suffix, traits };
  const keep = { type: 'fill-field', field: 'units', value: suffix, names: withoutUnits };
  return [
    withoutUnits.length > 0
      ? { label: `${label}, and keep it as the units`, fixes: [keep, remove] }
      : { label, fixes: [remove] },
  ];
}

/** Where both readings are possible, the one that is nearer to the trait's other values comes first. */
function readMarks(remedy: Remedy): (each: Case) => Suggestion[] {
  return ({ traits, context }) => {
    const features = traits(MOST_TRAITS_READ);
    const marked = textsIn(features, context)
      .flatMap((text) => {
        const unread = classify(text);
        return unread.form === 'marked' && remedyOfMarks(unread) === remedy ? [{ text, ...unread }] : [];
      })
      .slice(0, MOST_NAMED);
    const [first] = marked;
    if (!first) return [];
    const { mean } = new Distribution(context.staging.cells.get(features[0]?.id ?? 0).value.numbers);
    const distance = (number = NaN): number => Math.abs(Math.log(Math.abs(number / mean)));
    const others = marked.length > 1 ? `, and ${counted(marked.length - 1, 'other')} likewise` : '';
    const readings =
      distance(first.grouped) < distance(first.decimal)
        ? (['grouped', 'decimal'] as const)
        : (['decimal', 'grouped'] as const);
    return readings
      .filter((reading) => first[reading] !== undefined)
      .map((reading) =>
        mapTokens(
          `Read ${first.text} as ${first[reading]}${others}`,
          marked.map((each) => [each.text, each[reading]] as const),
        ),
      );
  };
}

function treatAsMissing({ text, cells }: Case): Suggestion[] {
  return [mapTokens(`Treat ${text} as missing (${cells})`, [[text, null]])];
}

/** Missing comes first, because any number would be one that nobody measured. */
function settleLimit(each: Case): Suggestion[] {
  const { text, cells } = each;
  const unread = classify(text);
  if (unread.form !== 'limit') return [];
  const { limit, below } = unread;
  const standIn = (what: string, number: number): Suggestion =>
    mapTokens(`Let ${what}, ${number}, stand in for ${text} (${cells})`, [[text, number]]);
  return [
    ...treatAsMissing(each),
    ...(below && limit > 0 ? [standIn('half the limit', limit / 2)] : []),
    standIn('the limit', limit),
  ];
}

const SETTLE: Record<Remedy, (each: Case) => Suggestion[]> = {
  column: settleColumns,
  suffixed: removeSuffix,
  decimal: readMarks('decimal'),
  grouped: readMarks('grouped'),
  either: readMarks('either'),
  missing: treatAsMissing,
  limit: settleLimit,
  word: treatAsMissing,
};

function suggest(found: Found, context: CheckContext): Suggestion[] {
  const tags = context.tags(CODE, MOST_TAGS_READ);
  return REMEDIES.flatMap((remedy) =>
    tags
      .filter(({ tag }) => tag.startsWith(`${remedy}:`))
      .slice(0, found.tags.length)
      .flatMap(({ tag, count }) =>
        SETTLE[remedy]({
          text: tag.slice(remedy.length + 1),
          cells: counted(count, 'cell'),
          traits: (limit) => found.features(limit, tag),
          context,
        }),
      ),
  );
}

export const notNumeric: FeatureRule = {
  code: CODE,
  axis: 'trait',
  severity: 'error',
  title: 'Cells that are not numbers',
  unit: 'cell',
  advice: 'Correct each cell, or treat its text as missing.',
  check,
  suggest,
};
