import { z } from 'zod';
import { bracketedUnits, unitsOf } from '../../checks/index.js';
import type { Cells, Editor, Feature } from '../../staging/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import { digestOfCells } from '../digests.js';
import { fixType } from '../fix-type.js';
import { increaseBy, multiplyBy } from '../numbers/decimal.js';
import { Obstacles } from '../obstacles.js';
import { describeSelection, find, nameSchema, selected, selectionSchema } from '../subjects.js';

export const TRANSFORM_TRAITS = 'transform-traits';

/** Just inside what a float holds, so that a rough result is enough to tell that the exact one fits. */
const [SMALLEST, LARGEST] = [1e-307, 1e308];

const schema = z
  .strictObject({
    traits: selectionSchema,
    operation: z.enum(['scale', 'shift', 'log2']),
    by: z.number().optional(),
    units: nameSchema.optional(),
  })
  .refine(({ operation, by }) => (operation === 'log2') === (by === undefined), {
    path: ['by'],
    error: 'scale and shift need a number, and log2 takes none',
  })
  .refine(({ operation, by }) => operation !== 'scale' || by !== 0, {
    path: ['by'],
    error: 'scaling by 0 would erase the values',
  });
type Transform = z.output<typeof schema>;

interface Operation {
  value(value: number): number;
  valueFault(value: number): string | undefined;
  /** Left out where the operation leaves an SE as it is. `value` is the one from before. */
  se?(se: number, value: number): number;
  seFault?(se: number, value: number): string | undefined;
}

function sizeFault(number: number, result: number, mayVanish = false): string | undefined {
  if (!(Math.abs(result) <= LARGEST)) return `${number} would become too large to store`;
  const vanishes = !mayVanish && number !== 0 && Math.abs(result) < SMALLEST;
  return vanishes ? `${number} would become too small to store` : undefined;
}

function deltaMethod(se: number, value: number): number {
  return se / value / Math.LN2;
}

function operationOf({ operation, by = 0 }: Transform): Operation {
  switch (operation) {
    case 'scale': {
      const fault = (number: number): string | undefined => sizeFault(number, number * by);
      return { value: multiplyBy(by), valueFault: fault, se: multiplyBy(Math.abs(by)), seFault: fault };
    }
    case 'shift':
      return { value: increaseBy(by), valueFault: (value) => sizeFault(value, value + by, true) };
    case 'log2':
      return {
        value: Math.log2,
        valueFault: (value) => (value > 0 ? undefined : `${value} has no logarithm`),
        se: deltaMethod,
        seFault(se, value) {
          if (Number.isNaN(value)) return 'this SE has no value to be carried by';
          return value > 0 ? sizeFault(se, deltaMethod(se, value)) : undefined;
        },
      };
  }
}

/** Unread text is an obstacle because a later fix could turn it into a number on the old scale. */
function refuseObstacles(editor: Editor, traits: readonly Feature[], operation: Operation): void {
  const obstacles = new Obstacles(editor);
  for (const trait of traits) {
    const cells = editor.staging.cells.get(trait.id);
    for (const layer of operation.se ? (['value', 'se'] as const) : (['value'] as const)) {
      for (const id of cells[layer].filled()) {
        const cell = cells[layer].get(id) ?? NaN;
        let reason: string | undefined;
        if (typeof cell === 'string')
          reason = `${quoted(cell)} is not a number, and would stay on the old scale`;
        else if (layer === 'value') reason = operation.valueFault(cell);
        else reason = operation.seFault?.(cell, cells.value.number(id));
        if (reason !== undefined) obstacles.addCell(trait, id, layer, { value: cell, reason });
      }
    }
  }
  obstacles.refuseIfAny(
    `${counted(obstacles.count, 'cell')} cannot be transformed.`,
    'Correct those cells or make them missing first, or leave their traits out.',
  );
}

/** Gives the number of standard errors that it carried. */
function transformCells({ value, se }: Cells, operation: Operation): number {
  const errors = operation.se ? se.filled() : [];
  for (const id of errors) se.set(id, operation.se?.(se.number(id), value.number(id)) ?? null);
  for (const id of value.filled()) value.set(id, operation.value(value.number(id)));
  return errors.length;
}

/** The brackets that end the description follow, if they held the old units. */
function withUnits(trait: Feature, units: string): Feature {
  const fields = new Map(trait.fields).set('units', units);
  const description = fields.get('description') ?? '';
  const bracketed = bracketedUnits(description);
  if (bracketed !== undefined && bracketed === unitsOf(trait)) {
    const [open, close] = [description.lastIndexOf('['), description.lastIndexOf(']')];
    fields.set('description', description.slice(0, open + 1) + units + description.slice(close));
  }
  return { ...trait, fields };
}

function describe({ traits, operation, by = 0, units }: Transform): string {
  const which = describeSelection('trait', traits);
  const what = {
    scale: `Multiply ${which} by ${by}`,
    shift: by < 0 ? `Subtract ${-by} from ${which}` : `Add ${by} to ${which}`,
    log2: `Take log2 of ${which}`,
  }[operation];
  return units === undefined ? what : `${what}, giving ${quoted(units)}`;
}

const transformTraits = fixType({
  type: TRANSFORM_TRAITS,
  schema,
  reach: 'named',
  targets: 'traits',
  describe,
  // A file may be corrected by its units alone, and its values must then stay as they are.
  observe: ({ traits }, editor) =>
    traits.map((reference) => {
      const trait = find(editor, 'trait', reference);
      return trait
        ? [digestOfCells(editor, editor.staging.cells.get(trait.id)), unitsOf(trait) ?? null]
        : null;
    }),
  apply(fix, editor) {
    const traits = [...selected(editor, 'trait', fix.traits)];
    const operation = operationOf(fix);
    refuseObstacles(editor, traits, operation);

    let carried = 0;
    const keptUnits = new Set<string>();
    for (const trait of traits) {
      const cells = editor.staging.cells.get(trait.id);
      carried += transformCells(cells, operation);
      editor.putCells(trait, cells);
      const old = unitsOf(trait);
      const units = fix.units ?? (old && fix.operation === 'log2' ? `log2(${old})` : undefined);
      if (units !== undefined) editor.putFeature(withUnits(trait, units));
      else if (old !== undefined) keptUnits.add(quoted(old));
    }
    if (carried > 0) {
      const how =
        fix.operation === 'log2'
          ? 'carried by the delta method, SE ÷ (value × ln 2), which is an approximation that holds where the SE is small beside the value'
          : `multiplied by ${Math.abs(fix.by ?? 0)}`;
      editor.remark(`${counted(carried, 'standard error is', 'standard errors are')} ${how}.`);
    }
    if (keptUnits.size > 0) {
      editor.remark(
        `The units still say ${listed([...keptUnits])}. Change them if they no longer fit the values.`,
      );
    }
  },
});

export const transformFixes = [transformTraits];
