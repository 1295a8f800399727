import { describe, expect, it } from '@jest/globals';
import { parseFix } from '../../fixes/index.js';
import type { Anchor } from './anchor.js';
import { type TypedFix, typedFixes } from './fix-form.js';

const CELL: Anchor = { trait: 'weight', sample: 'S1', layer: 'se' };
const TRAIT: Anchor = { trait: { name: 'weight', occurrence: 2 }, field: 'units' };

describe('the form for a suggested fix', () => {
  it.each<[string, Anchor, TypedFix, object[]]>([
    ['nothing when left alone', TRAIT, { fixField: 'units', fixValue: '', fixName: '' }, []],
    ['zero as a value', CELL, { fixValue: '0' }, [{ type: 'set-value', layer: 'se', value: 0 }]],
    ['a missing value', CELL, { fixValue: '', fixEmpty: true }, [{ type: 'set-value', value: null }]],
    [
      'a genotype call',
      { marker: 'rs1', sample: 'S1', layer: 'value' },
      { fixValue: 'B' },
      [{ type: 'set-call', code: 'B' }],
    ],
    [
      'a cleared field',
      TRAIT,
      { fixField: 'units', fixEmpty: true },
      [{ type: 'set-trait-field', value: '' }],
    ],
    [
      'a field before the name changes',
      TRAIT,
      { fixField: 'units', fixValue: 'g', fixName: 'mass' },
      [
        { type: 'set-trait-field', trait: TRAIT.trait, value: 'g' },
        { type: 'rename-trait', to: 'mass' },
      ],
    ],
    ['a dropped sample', { sample: 'S1' }, { fixDrop: true }, [{ type: 'drop-samples', samples: ['S1'] }]],
  ])('gives %s', (_, anchor, typed, fixes) => {
    expect(typedFixes(anchor, typed).map((fix) => parseFix(fix).fix)).toMatchObject(fixes);
  });

  it.each<[Anchor, TypedFix, string]>([
    [CELL, { fixValue: '12,5' }, '“12,5” is not a number'],
    [CELL, { fixValue: '1', fixEmpty: true }, 'Choose one'],
    [TRAIT, { fixName: 'mass', fixDrop: true }, 'Choose one'],
    [TRAIT, { fixValue: 'g' }, 'Say which field'],
    [TRAIT, { fixField: 'description' }, 'Type the new text'],
  ])('refuses %j with %j', (anchor, typed, message) => {
    expect(() => typedFixes(anchor, typed)).toThrow(message);
  });
});
