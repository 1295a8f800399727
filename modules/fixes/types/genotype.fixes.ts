import { z } from 'zod';
import { type CallName, CALLS } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { quoted } from '../../words/index.js';
import { fixType } from '../fix-type.js';
import { nameSchema } from '../subjects.js';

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

export const genotypeFixes = [declareCode];
