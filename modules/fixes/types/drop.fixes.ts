import { z } from 'zod';
import type { Axis, Reference } from '../../staging/index.js';
import { digestOfCells, digestsOfSamples } from '../digests.js';
import { type FixType, fixType } from '../fix-type.js';
import { describeSelection, find, need, selectionSchema } from '../subjects.js';

/** The features are listed by the parameter `traits` or `markers`. */
function dropFeatures(axis: Axis): FixType {
  const targets = `${axis}s` as const;
  const schema = z.strictObject({ [targets]: selectionSchema });
  return fixType({
    type: `drop-${targets}`,
    schema: schema as unknown as z.ZodType<Record<typeof targets, Reference[]>>,
    reach: 'named',
    targets,
    describe: (fix) => `Drop ${describeSelection(axis, fix[targets])}`,
    observe: (fix, editor) =>
      fix[targets].map((reference) => {
        const feature = find(editor, axis, reference);
        return feature ? digestOfCells(editor, editor.staging.cells.get(feature.id)) : null;
      }),
    apply(fix, editor) {
      const features = fix[targets].map((reference) => need(editor, axis, reference));
      for (const feature of features) editor.dropFeature(feature);
    },
  });
}

const dropSamples = fixType({
  type: 'drop-samples',
  schema: z.strictObject({ samples: selectionSchema }),
  reach: 'all',
  targets: 'samples',
  describe: ({ samples }) => `Drop ${describeSelection('sample', samples)}`,
  observe: ({ samples }, editor) =>
    digestsOfSamples(
      editor,
      samples.map((reference) => find(editor, 'sample', reference)),
    ),
  apply: ({ samples }, editor) =>
    editor.dropSamples(samples.map((reference) => need(editor, 'sample', reference))),
});

export const dropFixes = [dropFeatures('trait'), dropFeatures('marker'), dropSamples];
