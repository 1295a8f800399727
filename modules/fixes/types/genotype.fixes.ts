import { z } from 'zod';
import { type CallName, CALLS } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { describeReference, type Editor } from '../../staging/index.js';
import { listed, quoted } from '../../words/index.js';
import { identityOf } from '../circumstances.js';
import { fixType } from '../fix-type.js';
import { find, nameSchema, need, referenceSchema } from '../subjects.js';
import { admit } from './cell.fixes.js';

const declareCode = fixType({
  type: 'declare-code',
  schema: z.strictObject({ code: nameSchema, call: z.enum(Object.keys(CALLS) as CallName[]).nullable() }),
  reach: 'all',
  describe: ({ code, call }) => `Read the genotype code ${quoted(code)} as ${call ?? 'missing'}`,
  observe: ({ code }, { staging }) => [
    [staging.settings.get('genotypeCodes')?.find(({ symbol }) => symbol === code)?.call ?? null],
  ],
  apply({ code, call }, editor) {
    const codes = editor.staging.settings.get('genotypeCodes') ?? [];
    if (codes.some(({ symbol }) => symbol === code)) {
      throw new Refusal(
        'malformed',
        `The code ${quoted(code)} is declared already. Change it in the control file.`,
      );
    }
    const number = call === null ? null : CALLS[call];
    editor.changeCells('marker', ({ value }) => value.settle((text) => (text === code ? number : text)));
    if (number !== null) editor.putSetting('genotypeCodes', [...codes, { symbol: code, call: number }]);
  },
});

function callOf(editor: Editor, code: string): number {
  const codes = editor.staging.settings.get('genotypeCodes') ?? [];
  const declared = codes.find(({ symbol }) => symbol === code);
  if (declared) return declared.call;
  const known =
    codes.length > 0
      ? `Use one of ${listed(
          codes.map(({ symbol }) => symbol),
          12,
        )}`
      : 'Declare it first';
  throw new Refusal(
    'malformed',
    `${quoted(code)} is not a declared genotype code. ${known}, or make the call missing.`,
  );
}

const setCall = fixType({
  type: 'set-call',
  schema: z.strictObject({ marker: referenceSchema, sample: referenceSchema, code: nameSchema.nullable() }),
  reach: 'named',
  describe: ({ marker, sample, code }) =>
    `Set the call of ${describeReference(marker)} for ${describeReference(sample)} to ${code === null ? 'missing' : quoted(code)}`,
  observe(fix, editor) {
    const [marker, sample] = [find(editor, 'marker', fix.marker), find(editor, 'sample', fix.sample)];
    if (!marker || !sample) return [null];
    const call = editor.shown('marker', editor.staging.cells.get(marker.id).value.get(sample.id));
    return [[call, ...identityOf(editor, marker, fix.marker), ...identityOf(editor, sample, fix.sample)]];
  },
  apply(fix, editor) {
    const [marker, sample] = [need(editor, 'marker', fix.marker), need(editor, 'sample', fix.sample)];
    const cells = editor.staging.cells.get(marker.id);
    cells.value.set(sample.id, fix.code === null ? null : callOf(editor, fix.code));
    editor.putCells(marker, cells);
    if (fix.code !== null) admit(editor, marker, sample);
  },
});

export const genotypeFixes = [declareCode, setCall];
