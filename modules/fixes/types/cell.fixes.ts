import { z } from 'zod';
import {
  describeReference,
  type Editor,
  type Feature,
  type Layer,
  LAYERS,
  PART_OF_AXIS,
  type Sample,
} from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import { identityOf, scaleOf } from '../circumstances.js';
import { fixType } from '../fix-type.js';
import { find, layerSchema, need, referenceSchema } from '../subjects.js';

const LAYER_WORDS: Record<Layer, string> = { value: 'value', se: 'SE', n: 'N' };

const setValue = fixType({
  type: 'set-value',
  schema: z.strictObject({
    trait: referenceSchema,
    sample: referenceSchema,
    layer: layerSchema,
    value: z.number().nullable(),
  }),
  reach: 'named',
  describe: ({ trait, sample, layer, value }) =>
    `Set the ${LAYER_WORDS[layer]} of ${describeReference(trait)} for ${describeReference(sample)} to ${value ?? 'missing'}`,
  observe(fix, editor) {
    const [trait, sample] = [find(editor, 'trait', fix.trait), find(editor, 'sample', fix.sample)];
    if (!trait || !sample) return [null];
    const cell = editor.staging.cells.get(trait.id)[fix.layer].get(sample.id);
    const identities = [...identityOf(editor, trait, fix.trait), ...identityOf(editor, sample, fix.sample)];
    return [[cell, ...identities, ...(fix.layer === 'n' ? [] : scaleOf(editor, trait))]];
  },
  apply(fix, editor) {
    const [trait, sample] = [need(editor, 'trait', fix.trait), need(editor, 'sample', fix.sample)];
    const cells = editor.staging.cells.get(trait.id);
    cells[fix.layer].set(sample.id, fix.value);
    editor.putCells(trait, cells);
    if (fix.value !== null) admit(editor, trait, sample);
  },
});

/** A trait or sample that was only described takes part in the data once it has a value. */
export function admit(editor: Editor, feature: Feature, sample: Sample): void {
  const part = PART_OF_AXIS[feature.axis];
  if (!feature.inData) editor.putFeature({ ...feature, inData: true });
  if (!sample.parts.includes(part)) editor.putSample({ ...sample, parts: [...sample.parts, part] });
}

const mapToken = fixType({
  type: 'map-token',
  schema: z.strictObject({ token: z.string().min(1), value: z.number().nullable() }),
  reach: 'all',
  describe: ({ token, value }) => `Treat ${quoted(token)} as ${value ?? 'missing'}`,
  apply({ token, value }, editor) {
    editor.changeCells('trait', (cells) =>
      LAYERS.map((layer) => cells[layer].settle((text) => (text === token ? value : text))).includes(true),
    );
  },
});

const clearOrphans = fixType({
  type: 'clear-orphans',
  schema: z.strictObject({ layer: z.enum(['se', 'n']) }),
  reach: 'all',
  describe: ({ layer }) => `Clear every ${LAYER_WORDS[layer]} that has no value`,
  apply({ layer }, editor) {
    editor.changeCells('trait', (cells) => {
      const orphans = cells[layer].filled().filter((id) => cells.value.get(id) === null);
      for (const id of orphans) cells[layer].set(id, null);
      return orphans.length > 0;
    });
  },
});

export const cellFixes = [setValue, mapToken, clearOrphans];
