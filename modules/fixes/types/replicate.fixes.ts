import { z } from 'zod';
import {
  AXES,
  type Editor,
  type MatrixRow,
  nameOf,
  type Reference,
  type Sample,
} from '../../staging/index.js';
import { counted, listed, nameKey } from '../../words/index.js';
import { digestsOfSamples } from '../digests.js';
import { fixType } from '../fix-type.js';
import { clashingFields, refuseUnreadRows, unitedFields, unitedSample } from '../merging.js';
import {
  averageOf,
  isEmpty,
  type Measurement,
  measurementAt,
  NO_MEASUREMENT,
  setMeasurement,
} from '../numbers/measurement.js';
import { Obstacles } from '../obstacles.js';
import { describeSelection, namesakes, need, selectionSchema } from '../subjects.js';

/** Samples that share a name. The first stays, and takes the average. */
type Replicates = [kept: Sample, ...others: Sample[]];

function membersNamed(editor: Editor, name: string): Sample[] {
  return namesakes(editor, 'sample', name).filter(({ founder }) => !founder);
}

function replicatesAmong(editor: Editor, selection: readonly Reference[] | undefined): Replicates[] {
  for (const reference of selection ?? []) need(editor, 'sample', { name: nameOf(reference), occurrence: 1 });
  const names = selection?.map(nameOf) ?? editor.samples().map(({ name }) => name);
  return [...new Set(names.map(nameKey))]
    .map((name) => (name === '' ? [] : membersNamed(editor, name)))
    .filter((group): group is Replicates => group.length > 1);
}

/** Genotype calls have no average, so those of replicates must agree. */
function combined({ feature, cells }: MatrixRow, group: Replicates): Measurement | string {
  const present = group.map(({ id }) => measurementAt(cells, id)).filter((each) => !isEmpty(each));
  if (feature.axis === 'trait') return averageOf(present);
  const [first = NO_MEASUREMENT] = present;
  return present.every(({ value }) => value === first.value) ? first : 'their genotype calls differ';
}

function refuseObstacles(editor: Editor, groups: readonly Replicates[]): void {
  refuseUnreadRows(editor, groups.flat());
  const obstacles = new Obstacles(editor);
  for (const axis of AXES) {
    for (const row of editor.staging.rows(axis)) {
      for (const group of groups) {
        const reason = combined(row, group);
        if (typeof reason === 'string') obstacles.addCell(row.feature, group[0].id, 'value', { reason });
      }
    }
  }
  obstacles.refuseIfAny(
    `The replicates cannot be averaged in ${counted(obstacles.count, 'place')}.`,
    'Correct those cells or make them missing first.',
  );
}

function averageCells(editor: Editor, groups: readonly Replicates[]): void {
  let withoutError = 0;
  for (const axis of AXES) {
    editor.changeCells(axis, (cells, feature) => {
      for (const group of groups) {
        const average = combined({ feature, cells }, group) as Measurement;
        if (average.se === null && Number(average.n) > 1) withoutError++;
        for (const { id } of group) setMeasurement(cells, id, id === group[0].id ? average : NO_MEASUREMENT);
      }
      return true;
    });
  }
  if (withoutError > 0) {
    editor.remark(
      `${counted(withoutError, 'average has', 'averages have')} no SE, because a replicate with an N above 1 had none.`,
    );
  }
}

/** An attribute in which replicates differ, such as their sex, is not one of their average. */
function uniteSamples(editor: Editor, groups: readonly Replicates[]): void {
  const cleared = new Set<string>();
  for (const group of groups) {
    const [kept, ...others] = group;
    const fields = unitedFields(group);
    for (const field of others.flatMap((other) => clashingFields(other.fields, fields))) {
      fields.delete(field);
      cleared.add(field);
    }
    editor.putSample(unitedSample(kept, others, fields));
  }
  editor.dropSamples(groups.flatMap((group) => group.slice(1)));
  if (cleared.size > 0)
    editor.remark(`Where replicates differ in ${listed([...cleared])}, the average is left without it.`);
}

const averageReplicates = fixType({
  type: 'average-replicates',
  schema: z.strictObject({ samples: selectionSchema.optional() }),
  reach: 'all',
  targets: 'samples',
  describe: ({ samples }) =>
    `Average the replicates of ${samples ? describeSelection('sample', [...new Set(samples.map(nameOf))]) : 'every repeated sample'}`,
  pin: ({ samples }, editor) => ({ samples: replicatesAmong(editor, samples).map(([{ name }]) => name) }),
  observe({ samples = [] }, editor) {
    const groups = samples.map((reference) => membersNamed(editor, nameOf(reference)));
    const digests = digestsOfSamples(
      editor,
      groups.flatMap((group) => (group.length > 1 ? group : [])),
    );
    // A name that is no longer repeated has nothing to average.
    return groups.map(({ length }) =>
      length > 1 ? digests.splice(0, length).sort((a, b) => Number(a) - Number(b)) : null,
    );
  },
  apply({ samples }, editor) {
    const groups = replicatesAmong(editor, samples);
    if (groups.length === 0) return;
    refuseObstacles(editor, groups);
    editor.remark(
      `${counted(groups.flat().length, 'replicate')} become ${counted(groups.length, 'sample')}, each with its mean, SE and N. A mean of one value has no SE.`,
    );
    averageCells(editor, groups);
    uniteSamples(editor, groups);
  },
});

export const replicateFixes = [averageReplicates];
