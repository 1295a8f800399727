import { z } from 'zod';
import { parseNumber } from '../../formats/index.js';
import {
  type Editor,
  LAYERS,
  type MatrixRow,
  type Reference,
  referenceToFeature,
} from '../../staging/index.js';
import { counted, listed, nameKey, quoted } from '../../words/index.js';
import { scaleOf } from '../circumstances.js';
import { digestOfLines } from '../digests.js';
import { decimalMarks } from '../file-style.js';
import { fixType } from '../fix-type.js';
import { NO_MEASUREMENT, setMeasurement } from '../numbers/measurement.js';
import { describeSelection, find, nameSchema, selected, selectionSchema } from '../subjects.js';

function* selectedRows(editor: Editor, traits: readonly Reference[] | undefined): Generator<MatrixRow> {
  if (!traits) yield* editor.staging.rows('trait');
  else
    for (const feature of selected(editor, 'trait', traits))
      yield { feature, cells: editor.staging.cells.get(feature.id) };
}

function within(traits: readonly Reference[] | undefined): string {
  return traits ? ` in ${describeSelection('trait', traits)}` : '';
}

const mapNumber = fixType({
  type: 'map-number',
  schema: z.strictObject({ from: z.number(), to: z.number().nullable(), traits: selectionSchema.optional() }),
  reach: 'selected',
  targets: 'traits',
  describe: ({ from, to, traits }) => `Treat the value ${from} as ${to ?? 'missing'}${within(traits)}`,
  pin(fix, editor) {
    const traits: Reference[] = [];
    for (const { feature, cells } of selectedRows(editor, fix.traits)) {
      if (cells.value.numbers.includes(fix.from)) traits.push(referenceToFeature(editor.staging, feature));
    }
    return { ...fix, traits };
  },
  // Which samples have the number: in a file that was recoded since, it may mean something else.
  observe: ({ from, traits = [] }, editor) =>
    traits.map((reference) => {
      const trait = find(editor, 'trait', reference);
      if (!trait) return null;
      const ids = editor.staging.cells.get(trait.id).value.where((value) => value === from);
      const digest = digestOfLines(ids.map((id) => nameKey(editor.sample(id)?.name ?? '')));
      const scale = scaleOf(editor, trait);
      return scale.length > 0 ? [digest, ...scale] : digest;
    }),
  apply({ from, to, traits }, editor) {
    let emptied = 0;
    for (const { feature, cells } of selectedRows(editor, traits)) {
      for (const id of cells.value.where((value) => value === from)) {
        if (to === null && (cells.se.get(id) ?? cells.n.get(id)) !== null) emptied++;
        if (to === null) setMeasurement(cells, id, NO_MEASUREMENT);
        else cells.value.set(id, to);
      }
      editor.putCells(feature, cells);
    }
    if (emptied > 0) editor.remark(`The SE and N of ${counted(emptied, 'value')} become missing too.`);
  },
});

const removeSuffix = fixType({
  type: 'remove-suffix',
  schema: z.strictObject({ suffix: nameSchema, traits: selectionSchema.optional() }),
  reach: 'selected',
  targets: 'traits',
  describe: ({ suffix, traits }) => `Remove ${quoted(suffix)} from the end of numbers${within(traits)}`,
  // It reads only cells that are still text, so a corrected cell is safe and only the trait need be there.
  observe: ({ traits = [] }, editor) =>
    traits.map((reference) => (find(editor, 'trait', reference) ? true : null)),
  apply({ suffix, traits }, editor) {
    const markAt = decimalMarks(editor);
    const otherUnits: string[] = [];
    for (const { feature, cells } of selectedRows(editor, traits)) {
      let changed = false;
      for (const layer of LAYERS) {
        for (const [id, text] of cells[layer].unread) {
          if (!text.endsWith(suffix)) continue;
          const [rest, mark] = [text.slice(0, -suffix.length), markAt(feature, id, layer)];
          const number = mark === undefined && /[.,]/.test(rest) ? undefined : parseNumber(rest, mark);
          if (number === undefined) continue;
          cells[layer].set(id, number);
          changed = true;
        }
      }
      if (!changed) continue;
      editor.putCells(feature, cells);
      const units = feature.fields.get('units');
      if (units !== undefined && units !== suffix)
        otherUnits.push(`${quoted(feature.name)} is in ${quoted(units)}`);
    }
    if (otherUnits.length > 0) {
      editor.remark(`The numbers are not converted from ${quoted(suffix)}, although ${listed(otherUnits)}.`);
    }
  },
});

export const recodeFixes = [mapNumber, removeSuffix];
