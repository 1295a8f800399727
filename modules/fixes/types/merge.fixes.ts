import { z } from 'zod';
import { unitsOf } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { AXES, describeReference, type Editor, type Feature, type Fields } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import { digestOfCells, digestOfFields, digestsOfSamples } from '../digests.js';
import { fixType, type Observation } from '../fix-type.js';
import { clashingFields, refuseUnreadRows, unitedFields, unitedSample, unitedTrait } from '../merging.js';
import {
  averageOf,
  clashingLayers,
  isEmpty,
  type Measurement,
  measurementAt,
  NO_MEASUREMENT,
  preferring,
  setMeasurement,
} from '../numbers/measurement.js';
import { Obstacles } from '../obstacles.js';
import { find, need, referenceSchema, type Subject } from '../subjects.js';

const schema = z.strictObject({
  from: referenceSchema,
  into: referenceSchema,
  onConflict: z.enum(['keep-into', 'keep-from', 'average']).optional(),
});
type Merge = z.output<typeof schema>;

function describe(type: string, { from, into, onConflict }: Merge): string {
  const what = `Merge ${type} ${describeReference(from)} into ${describeReference(into)}`;
  if (onConflict === undefined) return what;
  if (onConflict === 'average') return `${what}, averaging where they differ`;
  return `${what}, keeping ${describeReference(onConflict === 'keep-from' ? from : into)} where they differ`;
}

/** One merge. Every pair of measurements is shown to it, and it refuses or not, before any is written. */
class Merger {
  private readonly obstacles: Obstacles;
  private clashes = 0;

  constructor(
    private readonly editor: Editor,
    private readonly onConflict: Merge['onConflict'],
    private readonly from: Subject,
    private readonly into: Subject,
  ) {
    if (from.id === into.id) {
      throw new Refusal(
        'malformed',
        `${quoted(from.name)} cannot be merged into itself. Choose two different ones.`,
      );
    }
    refuseUnreadRows(editor, [from]);
    this.obstacles = new Obstacles(editor);
  }

  inspect(feature: Feature, sampleId: number, from: Measurement, into: Measurement): void {
    const [layer] = clashingLayers(from, into);
    if (!layer) return;
    this.clashes++;
    const [theirs, ours] = [from, into].map((each) => this.editor.shown(feature.axis, each[layer]));
    let reason: string | undefined;
    if (this.onConflict === undefined) {
      reason = [theirs, ours]
        .map((cell) => (typeof cell === 'string' ? quoted(cell) : cell))
        .join(' against ');
    } else if (this.onConflict === 'average') {
      const average = feature.axis === 'marker' ? 'genotype calls have no average' : averageOf([into, from]);
      if (typeof average === 'string') reason = average;
    }
    if (reason !== undefined)
      this.obstacles.addCell(feature, sampleId, layer, { from: theirs, into: ours, reason });
  }

  /** Refuses, or gives the fields that the merged subject is to have. */
  decide(): Fields {
    const { editor, from, into, onConflict, obstacles } = this;
    const fields = clashingFields(from.fields, into.fields);
    for (const field of onConflict ? [] : fields) {
      const [theirs = '', ours = ''] = [from.fields.get(field), into.fields.get(field)];
      const reason = `its ${field} is ${quoted(theirs)} against ${quoted(ours)}`;
      obstacles.add({
        ['axis' in from ? 'trait' : 'sample']: from.name,
        field,
        from: theirs,
        into: ours,
        reason,
      });
    }
    const both = `${quoted(from.name)} and ${quoted(into.name)}`;
    const places = counted(obstacles.count, 'place');
    if (onConflict)
      obstacles.refuseIfAny(
        `${both} cannot be averaged in ${places}.`,
        'Correct those cells first, or keep one side.',
      );
    else
      obstacles.refuseIfAny(
        `${both} disagree in ${places}.`,
        'Say which to keep, or average them.',
        'conflicts',
      );

    const [winner, loser] = onConflict === 'keep-from' ? [from, into] : [into, from];
    if (this.clashes > 0) {
      const how =
        onConflict === 'average' ? 'they are averaged, with an SE and N' : `${quoted(winner.name)} is kept`;
      editor.remark(`The two disagree in ${counted(this.clashes, 'cell')}, where ${how}.`);
    }
    if (fields.length > 0)
      editor.remark(`They differ in ${listed(fields)}, where ${quoted(winner.name)} is kept.`);
    return unitedFields([winner, loser]);
  }

  merged(from: Measurement, into: Measurement): Measurement {
    if (this.onConflict === 'average' && clashingLayers(from, into).length > 0)
      return averageOf([into, from]) as Measurement;
    return this.onConflict === 'keep-from' ? preferring(from, into) : preferring(into, from);
  }
}

const mergeSamples = fixType({
  type: 'merge-samples',
  schema,
  reach: 'all',
  describe: (fix) => describe('sample', fix),
  observe(fix, editor) {
    const pair = [find(editor, 'sample', fix.from), find(editor, 'sample', fix.into)];
    if (!pair[0]) return [null];
    return [
      [...digestsOfSamples(editor, pair), ...pair.map((sample) => (sample ? digestOfFields(sample) : null))],
    ];
  },
  apply(fix, editor) {
    const [from, into] = [need(editor, 'sample', fix.from), need(editor, 'sample', fix.into)];
    if (from.founder !== into.founder) {
      throw new Refusal(
        'malformed',
        'A founder is no member of the population, and cannot be merged with one.',
      );
    }
    const merger = new Merger(editor, fix.onConflict, from, into);
    for (const axis of AXES) {
      for (const { feature, cells } of editor.staging.rows(axis)) {
        merger.inspect(feature, from.id, measurementAt(cells, from.id), measurementAt(cells, into.id));
      }
    }
    const fields = merger.decide();
    for (const axis of AXES) {
      editor.changeCells(axis, (cells) => {
        const leaving = measurementAt(cells, from.id);
        if (isEmpty(leaving)) return false;
        setMeasurement(cells, into.id, merger.merged(leaving, measurementAt(cells, into.id)));
        setMeasurement(cells, from.id, NO_MEASUREMENT);
        return true;
      });
    }
    editor.putSample(unitedSample(into, [from], fields));
    editor.dropSamples([from]);
  },
});

function compareUnits(editor: Editor, from: Feature, into: Feature): void {
  const [theirs, ours] = [unitsOf(from), unitsOf(into)];
  const [without, units] = theirs ? [into, theirs] : [from, ours];
  if (units && !unitsOf(without)) {
    editor.remark(
      `${quoted(without.name)} has no units. Its numbers are taken to be in ${quoted(units)}, and are not converted.`,
    );
  }
  if (!theirs || !ours || theirs === ours) return;
  throw new Refusal(
    'malformed',
    `${quoted(from.name)} is in ${quoted(theirs)} and ${quoted(into.name)} in ${quoted(ours)}. Bring them to the same units before merging them.`,
  );
}

const mergeTraits = fixType({
  type: 'merge-traits',
  schema,
  reach: 'named',
  describe: (fix) => describe('trait', fix),
  observe(fix, editor) {
    const pair = [find(editor, 'trait', fix.from), find(editor, 'trait', fix.into)];
    const observe = (trait: Feature | undefined): Observation =>
      trait ? [digestOfCells(editor, editor.staging.cells.get(trait.id)), digestOfFields(trait)] : null;
    return [pair[0] ? pair.map(observe) : null];
  },
  apply(fix, editor) {
    const [from, into] = [need(editor, 'trait', fix.from), need(editor, 'trait', fix.into)];
    const merger = new Merger(editor, fix.onConflict, from, into);
    compareUnits(editor, from, into);
    const [leaving, cells] = [editor.staging.cells.get(from.id), editor.staging.cells.get(into.id)];
    const pairs = editor
      .samples()
      .map(({ id }) => [id, measurementAt(leaving, id), measurementAt(cells, id)] as const);
    for (const [id, theirs, ours] of pairs) merger.inspect(from, id, theirs, ours);
    const fields = merger.decide();
    for (const [id, theirs, ours] of pairs) setMeasurement(cells, id, merger.merged(theirs, ours));
    editor.putCells(into, cells);
    editor.putFeature(unitedTrait(into, from, fields));
    editor.dropFeature(from);
  },
});

export const mergeFixes = [mergeSamples, mergeTraits];
