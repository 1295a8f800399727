import { expect, it } from '@jest/globals';
import { describeStudy, placeStudy } from './tarball-details.js';

const CATALOG = [
  { name: 'mouse', names: { population: ['BXD', 'DO', 'F2', 'Panel'] } },
  { name: 'rat', names: { population: ['HXB', 'Panel'] } },
];

it.each([
  [{ crossType: 'bxd' }, {}, 'mouse', 'BXD'],
  [{ crossType: 'HXB' }, {}, 'rat', 'HXB'],
  [{ crossType: 'risib', cross: 'BXD' }, {}, 'mouse', 'BXD'],
  [{ crossType: 'DO' }, {}, 'mouse', 'DO'],
  [{ crossType: 'f2' }, {}, '', ''],
  [{ crossType: 'RISIB' }, { species: 'mouse' }, 'mouse', ''],
  [{ crossType: 'Panel' }, {}, '', 'Panel'],
  [{ crossType: 'Panel' }, { species: 'Rat' }, 'rat', 'Panel'],
  [{ crossType: 'BXD' }, { species: 'rat' }, 'rat', 'BXD'],
  [{ crossType: 'BXD' }, { population: 'HXB' }, 'rat', 'HXB'],
  [{ crossType: '..' }, {}, '', ''],
  [{}, {}, '', ''],
])(
  '%j with the fields %j is of the species "%s" and the population "%s"',
  (study, given, species, population) => {
    expect(placeStudy(study, given, CATALOG)).toEqual({ species, population });
  },
);

it('cuts the metadata’s words to fit, and falls back on the file’s name', () => {
  const long = describeStudy(
    { title: `Two\nlines ${'x'.repeat(300)}`, authors: ['One lab', 'Another'] },
    'u.tgz',
  );
  expect(long).toMatchObject({
    title: `Two lines ${'x'.repeat(244)}…`,
    publicationAuthors: 'One lab, Another',
  });
  expect(describeStudy({ title: ' ' }, 'u.tgz')).toEqual({ title: 'u.tgz', description: '' });
});
