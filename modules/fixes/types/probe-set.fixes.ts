import { z } from 'zod';
import { ANNOTATION_FIELDS, UNKNOWN } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { fixType } from '../fix-type.js';
import { describeSelection, find, need, selectionSchema } from '../subjects.js';

const annotationNotKnown = fixType({
  type: 'annotation-not-known',
  schema: z.strictObject({ traits: selectionSchema }),
  reach: 'named',
  targets: 'traits',
  describe: ({ traits }) =>
    `Mark the lacking annotation of ${describeSelection('trait', traits)} as not known`,
  // It only fills gaps, so annotation in a later upload is no conflict.
  observe: ({ traits }, editor) => traits.map((trait) => (find(editor, 'trait', trait) ? true : null)),
  apply({ traits }, editor) {
    if (editor.staging.bundle().kind !== 'expression') {
      throw new Refusal('malformed', 'Only probe sets have annotation, and this is not expression data.');
    }
    for (const probeSet of traits.map((trait) => need(editor, 'trait', trait))) {
      const fields = new Map(probeSet.fields);
      for (const field of ANNOTATION_FIELDS) if (!fields.has(field)) fields.set(field, UNKNOWN);
      editor.putFeature({ ...probeSet, fields });
    }
  },
});

export const probeSetFixes = [annotationNotKnown];
