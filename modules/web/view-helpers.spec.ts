import { describe, expect, it } from '@jest/globals';
import Handlebars from 'handlebars';
import { formatAgo } from './view-format.js';
import { registerHelpers } from './view-helpers.js';

const handlebars = Handlebars.create();
registerHelpers(handlebars);
const render = (template: string, model: object) => handlebars.compile(template)(model);

describe('view helpers', () => {
  it.each([
    ['number x', 212415, '212,415'],
    ['number x', -1234.56789, '-1,234.56789'],
    ['number x', 0, '0'],
    ['number x', null, '–'],
    ['number x', NaN, '–'],
    ['rounded x', 21.4567, '21.46'],
    ['rounded x 2', 0.012345, '0.012'],
    ['rounded x', 0, '0'],
    ['rounded x', 123456.7, '123,457'],
    ['rounded x', 9999.96, '10,000'],
    ['rounded x', -1.234567e-9, '-1.235e-9'],
    ['rounded x', 6.02214e23, '6.022e+23'],
    ['rounded x', undefined, '–'],
    ['counted x "cell"', 1, '1 cell'],
    ['counted x "study" "studies"', 1200, '1,200 studies'],
    ['bytes x', 999, '999 bytes'],
    ['bytes x', 999_999, '1 MB'],
    ['bytes x', 28_430_000, '28.4 MB'],
    ['sentence x', 'changes-requested', 'Changes requested'],
    ['present x', 0, 'true'],
    ['not x', [], 'true'],
    ['and x 1', [], 'false'],
    ['and 1 x', '/review', '/review'],
    ['or x "none"', '', 'none'],
    ['urlencode x', 'a/b c?', 'a%2Fb%20c%3F'],
    ['json x', { a: `"'<` }, '{&quot;a&quot;:&quot;\\&quot;&#x27;&lt;&quot;}'],
    [
      'time x',
      Date.UTC(2026, 2, 5, 14, 7),
      '<time datetime="2026-03-05T14:07:00.000Z" data-local>5 Mar 2026, 14:07 UTC</time>',
    ],
    ['time x', '<b>', '–'],
    ['ago x', null, '–'],
  ])('gives {{%s}} of %p as %s', (expression, x, expected) => {
    expect(render(`{{${expression}}}`, { x })).toBe(expected);
  });

  it('lays new values over a query, keeping zero and dropping blanks', () => {
    const x = { q: 'a&b', page: '3', rule: ['r', 's'], sort: 'name' };
    expect(render('{{{query x page=0 sort=""}}}', { x })).toBe('?q=a%26b&page=0&rule=r&rule=s');
  });

  it('lets a field share the name of a helper', () => {
    expect(render('{{number}} {{number number}}', { number: 10001 })).toBe('10001 10,001');
  });

  it.each([
    [-59_000, 'just now'],
    [-3 * 3_600_000, '3 hours ago'],
    [86_400_000, 'in 1 day'],
  ])('tells %d ms from now as %s', (offset, expected) => {
    expect(formatAgo(new Date(1e12 + offset), 1e12)).toBe(expected);
  });
});
