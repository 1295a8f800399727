import { z } from 'zod';
import { Refusal } from '../../refusal/index.js';
import { describeReference, type Editor, type Feature, nameOf, type Reference } from '../../staging/index.js';
import { counted, nameKey, quoted } from '../../words/index.js';
import { digestOfCells } from '../digests.js';
import { decimalMarks } from '../file-style.js';
import { fixType } from '../fix-type.js';
import { plainDigits } from '../numbers/decimal.js';
import { Obstacles } from '../obstacles.js';
import { find, need, putField, referenceSchema } from '../subjects.js';
import { fieldSchema } from './field.fixes.js';

/** An attribute that the samples have in another letter case is the same attribute. */
function attributeFor(editor: Editor, trait: Reference, attribute: string | undefined): string {
  const wanted = attribute ?? fieldSchema.safeParse(nameOf(trait)).data;
  if (wanted === undefined) throw new Refusal('malformed', 'This trait has no name. Give the attribute one.');
  const existing = editor.samples().flatMap(({ fields }) => [...fields.keys()]);
  return existing.find((field) => nameKey(field) === nameKey(wanted)) ?? wanted;
}

/** By sample id. Text is as the file had it, and a number has the file's decimal mark. */
function textsOf(editor: Editor, trait: Feature): Map<number, string> {
  const { value } = editor.staging.cells.get(trait.id);
  const markAt = decimalMarks(editor);
  const written = (id: number): string =>
    plainDigits(value.number(id)).replace('.', markAt(trait, id, 'value') ?? '.');
  return new Map(value.filled().map((id) => [id, value.unread.get(id) ?? written(id)]));
}

const moveToAttributes = fixType({
  type: 'move-to-attributes',
  schema: z.strictObject({ trait: referenceSchema, attribute: fieldSchema.optional() }),
  reach: 'named',
  describe: ({ trait, attribute }) =>
    `Move ${describeReference(trait)} to the sample attributes${attribute === undefined ? '' : ` as ${quoted(attribute)}`}`,
  observe(fix, editor) {
    const trait = find(editor, 'trait', fix.trait);
    return [trait ? digestOfCells(editor, editor.staging.cells.get(trait.id)) : null];
  },
  apply(fix, editor) {
    const trait = need(editor, 'trait', fix.trait);
    const attribute = attributeFor(editor, fix.trait, fix.attribute);
    const cells = editor.staging.cells.get(trait.id);
    if (cells.se.filled().length + cells.n.filled().length > 0) {
      throw new Refusal(
        'malformed',
        `${quoted(trait.name)} has an SE or N, which an attribute cannot hold. Clear them first.`,
      );
    }
    const texts = textsOf(editor, trait);
    const obstacles = new Obstacles(editor);
    for (const [id, text] of texts) {
      const held = editor.sample(id)?.fields.get(attribute) ?? text;
      if (held !== text)
        obstacles.addCell(trait, id, 'value', { reason: `${quoted(text)} against ${quoted(held)}` });
    }
    obstacles.refuseIfAny(
      `The samples have another ${quoted(attribute)} already.`,
      'Give the attribute another name.',
    );

    for (const sample of editor.samples()) {
      const text = texts.get(sample.id);
      if (text !== undefined) putField(editor, sample, attribute, text);
    }
    editor.dropFeature(trait);
    const numbers = texts.size - cells.value.unread.size;
    if (numbers > 0) {
      editor.remark(
        `${counted(numbers, 'cell was read as a number', 'cells were read as numbers')}, so any padding is lost: 007 becomes 7, and 1.50 becomes 1.5. To keep it, upload the column in a file of sample attributes.`,
      );
    }
  },
});

export const attributeFixes = [moveToAttributes];
