import type { CheckContext, Example, Issue, Suggestion } from '../../checks/index.js';
import { parseNumber } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Axis, type Layer, type Reference, referenceToFeature } from '../../staging/index.js';
import { quoted } from '../../words/index.js';

type OpenFix = Suggestion['fixes'][number];

/** A small form that mends an issue where it is shown. */
export interface Correction {
  label: string;
  /** As JSON. It lacks only what the person types. */
  fix: string;
  text: string;
  /** What can be done there without typing. */
  shortcuts: Suggestion[];
}

interface Subject {
  type: Axis | 'sample';
  name: string;
  reference: Reference;
}

const LAYER_WORDS: Record<Layer, string> = { value: 'Value', se: 'Standard error', n: 'N' };
const ABOUT_A_NAME = /^(trait|marker|sample)\.(name-empty|duplicate|text-too-long|unknown|name-taken)$/;
const ABOUT_AN_EMPTY_FIELD = /^trait\.\w+-missing$/;

function correction(label: string, fix: OpenFix, text = '', shortcuts: Suggestion[] = []): Correction {
  // A one-line input would drop a line break, and so join two words.
  return { label, fix: JSON.stringify(fix), text: text.replace(/[\r\n]+/g, ' '), shortcuts };
}

function subjectsOf({ featureId, sampleId }: Example, context: CheckContext): Subject[] {
  const feature = featureId === undefined ? undefined : context.staging.features.get(featureId);
  const sample = sampleId === undefined ? undefined : context.sample(sampleId);
  const subjects: Subject[] = [];
  if (feature) {
    subjects.push({
      type: feature.axis,
      name: feature.name,
      reference: referenceToFeature(context.staging, feature),
    });
  }
  if (sample)
    subjects.push({ type: 'sample', name: sample.name, reference: context.sampleReference(sample.id) });
  return subjects;
}

function cellCorrection(trait: Subject, sample: Subject, layer: Layer, text?: string): Correction {
  const fix = { type: 'set-value', trait: trait.reference, sample: sample.reference, layer };
  return correction(`${LAYER_WORDS[layer]} of ${trait.name} for ${sample.name}`, fix, text, [
    { label: 'Missing', fixes: [{ ...fix, value: null }] },
  ]);
}

function nameCorrection({ type, name, reference }: Subject, rule: string): Correction {
  const shortcuts: Suggestion[] = [
    { label: 'Drop', fixes: [{ type: `drop-${type}s`, [`${type}s`]: [reference] }] },
  ];
  if (rule === 'sample.unknown') {
    shortcuts.unshift({ label: 'It is new', fixes: [{ type: 'propose-samples', samples: [reference] }] });
  }
  return correction(
    `New name of ${type} ${name}`,
    { type: `rename-${type}`, from: reference },
    name,
    shortcuts,
  );
}

/** Nothing, where typing cannot mend it: a ragged row needs a new file. */
export function correctionFor(rule: string, example: Example, context: CheckContext): Correction | undefined {
  const [subject, sample] = subjectsOf(example, context);
  const { layer, field, value } = example;
  if (!subject) return undefined;
  if (sample)
    return subject.type === 'trait' && layer ? cellCorrection(subject, sample, layer, value) : undefined;
  if (field !== undefined) {
    const fix = { type: `set-${subject.type}-field`, [subject.type]: subject.reference, field };
    return correction(`${field} of ${subject.name}`, fix, value);
  }
  return ABOUT_A_NAME.test(rule) ? nameCorrection(subject, rule) : undefined;
}

export function fillFor({ rule, count, examples: [first] }: Issue): Correction | undefined {
  if (!ABOUT_AN_EMPTY_FIELD.test(rule) || count < 2 || first?.field === undefined) return undefined;
  return correction(`Fill in the ${first.field} of all traits that have none`, {
    type: 'fill-field',
    field: first.field,
  });
}

/** Acknowledges a warning as often as it is found now, or reopens one that was acknowledged. */
export function verdictFor({
  rule,
  severity,
  count,
  acknowledged,
}: Issue): { fix: string } | { reopen: OpenFix[] } | undefined {
  if (severity !== 'warning') return undefined;
  const fix = { type: 'acknowledge', rule };
  return acknowledged === undefined
    ? { fix: JSON.stringify({ ...fix, count }) }
    : { reopen: [{ ...fix, reason: null }] };
}

function typedNumber(text: string): number {
  const number = parseNumber(text);
  if (number !== undefined) return number;
  const fault = text.trim() === '' ? 'Nothing was typed' : `${quoted(text)} is not a number`;
  throw new Refusal(
    'malformed',
    `${fault}, so the cell is as it was. Type a plain number such as 21.4, or choose Missing.`,
  );
}

/** The fix of a correction's form, with what was typed put in its place. */
export function completedFix(json: string, text: string): object {
  const fix = { ...(JSON.parse(json) as object) } as { type?: unknown };
  if (fix.type === 'set-value') return { ...fix, value: typedNumber(text) };
  const renames = typeof fix.type === 'string' && fix.type.startsWith('rename-');
  const acknowledges = fix.type === 'acknowledge';
  if (text.trim() === '' && (renames || acknowledges || fix.type === 'fill-field')) {
    throw new Refusal('malformed', 'Nothing was typed, so nothing was changed.');
  }
  if (acknowledges) return { ...fix, reason: text };
  return { ...fix, [renames ? 'to' : 'value']: text };
}
