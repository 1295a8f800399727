import { describe, expect, it } from '@jest/globals';
import { splitPrefix } from './categories.js';
import { looseKey } from './sample-match.js';
import { looksLikeDate } from './spreadsheet-date.js';
import { unitKey } from './units.js';

const pairs = (text: string) => text.split(/\s*;\s*/).map((pair) => pair.split('|') as [string, string]);

describe('sample names', () => {
  it.each(
    pairs('BXD01|BXD1; bxd 1|BXD1; BXD_001|BXD-1; C57BL6J|C57BL/6J; BXD024a|bxd24A; 007|7; F2-01-3|F2_1_3'),
  )('%s matches %s', (a, b) => expect(looseKey(a)).toBe(looseKey(b)));
  it.each(
    pairs(
      'BXD1|BXD11; BXD24a|BXD24; BXD10|BXD1; BXD1-1|BXD11; A1.05|A1.5; Apoe+/+|Apoe-/-; Apoe-/-|Apoe; B6♂|B6♀; ?|*',
    ),
  )('%s does not match %s', (a, b) => expect(looseKey(a)).not.toBe(looseKey(b)));
});

describe('units', () => {
  it.each(
    pairs(
      'sec|s; µg/dL|micrograms per dl; mm^3|mm³; °C|degrees C; mm Hg|mmHg; mL|ml; Percent|%; mg / kg|mg/kg; Kg|kg; Days|day',
    ),
  )('%s is %s', (a, b) => expect(unitKey(a)).toBe(unitKey(b)));
  it.each(
    pairs(
      'mM|mm; Mg|mg; cM|cm; nM|nm; mPa|MPa; S|s; N|n; ms|m; m s|ms; mm2|mm3; mg/g|g/mg; 10^3|103; mmol|Mmol',
    ),
  )('%s is not %s', (a, b) => expect(unitKey(a)).not.toBe(unitKey(b)));
});

describe('dates', () => {
  it.each(['9-May', '2-Sep', 'Mar-01', '01-DEC-19', '2019-09-02', '9/2/2019'])('%s is one', (name) =>
    expect(looksLikeDate(name)).toBe(true),
  );
  it.each(['Sept2', 'Oct4', 'MARCH1', '32-May', '2-Sepsis', '5-9', '43710', 'May'])('%s is not', (name) =>
    expect(looksLikeDate(name)).toBe(false),
  );
});

describe('a description’s first category', () => {
  it.each([
    ['Metabolism, liver: Glycogen', 'Metabolism'],
    ['Central nervous system; morphology: Weight', 'Central nervous system'],
    ['Glucose at 10:30', undefined],
    ['Score [0: none]', undefined],
    ['Dose (route: ip)', undefined],
    ['See https://example.org', undefined],
  ])('of “%s” is %s', (description, category) => expect(splitPrefix(description)?.category).toBe(category));
});
