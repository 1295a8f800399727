import { parseNumber } from '../../formats/index.js';
import type { Feature, Sample, StagedFile } from '../../staging/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { Finding, Rule, SubmissionRule } from '../rule.js';
import { membersMatching } from '../sample-match.js';
import { dropSamples, isUnpromoted, MOST_NAMED, referencesTo, setTraitField } from './subjects.js';

const SUMMARIES = [
  'total',
  'totals',
  'grand total',
  'sum',
  'mean',
  'average',
  'avg',
  'median',
  'stdev',
  'std dev',
];
/** SD is also a strain of rat, so these count only beside one of the others. */
const COMPANIONS = ['sd', 'se', 'sem', 'n', 'count', 'min', 'max'];
const UNITS_LABEL = /^\W*(?:units?)?\W*$/i;

const labelOf = ({ name }: Feature | Sample): string => nameKey(name).replace(/:$/, '');
const namesOf = (subjects: readonly (Feature | Sample)[]): string =>
  listed(subjects.map(({ name }) => quoted(name)));

function summarySamples(context: CheckContext): Finding[] {
  const found = context.samples.filter(
    (sample) =>
      [...SUMMARIES, ...COMPANIONS].includes(labelOf(sample)) &&
      membersMatching(sample.name, context).length === 0,
  );
  if (!found.some((sample) => SUMMARIES.includes(labelOf(sample)))) return [];
  const ids = found.map(({ id }) => id);
  return found.map((sample, at) => ({
    sampleId: sample.id,
    message: `${quoted(sample.name)} was read as a sample, but seems to sum up the others.`,
    unpromoted: isUnpromoted(sample, context),
    suggestions: at === 0 ? [dropSamples(`Drop ${namesOf(found)}`, ids, context)] : [],
  }));
}

/** A total may well be a phenotype, and one that has been described is taken to be meant. */
function summaryTraits(context: CheckContext): Finding[] {
  const found = SUMMARIES.flatMap((name) => context.staging.features.named('trait', name)).filter(
    ({ inData, fields }) => inData && !fields.has('description'),
  );
  const drop = {
    label: `Drop ${namesOf(found)}`,
    fixes: [{ type: 'drop-traits', traits: referencesTo(found, context) }],
  };
  return found.map(({ id, name }, at) => ({
    featureId: id,
    message: `${quoted(name)} was read as a trait, but seems to sum up the others.`,
    unpromoted: !context.promotes('traits'),
    suggestions: at === 0 ? [drop] : [],
  }));
}

const summary: SubmissionRule = {
  code: 'layout.summary',
  severity: 'warning',
  title: 'Rows or columns that seem to be totals or means',
  unit: 'case',
  advice: 'Drop those that were worked out from the rest of the table.',
  reads: ['samples', 'features', 'trait-fields'],
  find: (context) => [...summarySamples(context), ...summaryTraits(context)],
};

/** The sample that a file's first row made, if that row is labelled as units or not at all, and has no number. */
function unitsSample(file: StagedFile, { samples }: CheckContext): Sample | undefined {
  const [label, ...cells] = file.corner[1] ?? [];
  if (file.role !== 'pheno' || file.transposed || label === undefined || !UNITS_LABEL.test(label))
    return undefined;
  if (cells.some((cell) => parseNumber(cell) !== undefined)) return undefined;
  return samples.find(({ name, places }) => name === label && places.some(([id]) => id === file.id));
}

/** A sample's text in each trait, as far as one suggestion can name them. Nothing if it has a number. */
function textsOf({ id }: Sample, { staging }: CheckContext): { texts: [Feature, string][]; all: boolean } {
  const texts: [Feature, string][] = [];
  let seen = 0;
  for (const { feature, cells } of staging.rows('trait')) {
    if (++seen > MOST_NAMED) return { texts, all: false };
    const cell = cells.value.get(id);
    if (typeof cell === 'number') return { texts: [], all: true };
    if (cell !== null) texts.push([feature, cell]);
  }
  return { texts, all: true };
}

function unitsRowIn(file: StagedFile, context: CheckContext): Finding[] {
  const sample = unitsSample(file, context);
  if (!sample) return [];
  const { texts, all } = textsOf(sample, context);
  if (texts.length === 0) return [];
  const drop = dropSamples('Drop the row', [sample.id], context);
  const setUnits = texts
    .filter(([{ fields }, text]) => !fields.has('units') && /[\p{L}%]/u.test(text))
    .map(([feature, text]) =>
      setTraitField(feature, 'units', text.replace(/^[([]([^()[\]]+)[)\]]$/, '$1'), context),
    );
  const keep = { label: 'Take the row as the traits’ units', fixes: [...setUnits, ...drop.fixes] };
  return [
    {
      sampleId: sample.id,
      message: `The row under the header has no numbers, but text such as ${listed(texts.slice(0, 2).map(([, text]) => quoted(text)))}.`,
      unpromoted: !context.promotes('traits'),
      explains: ['value.not-numeric', ...(sample.name === '' ? ['sample.name-empty'] : [])],
      suggestions: all && setUnits.length > 0 && context.kind !== 'expression' ? [keep, drop] : [drop],
    },
  ];
}

const unitsRow: SubmissionRule = {
  code: 'layout.units-row',
  severity: 'error',
  title: 'The row under the header seems to give units',
  unit: 'row',
  advice: 'Take it as the units, or drop it.',
  isCause: true,
  reads: ['samples', 'features', 'trait-fields', 'trait-cells'],
  find: (context) => context.files.flatMap((file) => unitsRowIn(file, context)),
};

export const extraRowRules: Rule[] = [unitsRow, summary];
