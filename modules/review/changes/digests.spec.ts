import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { compareDigests, writeDigests } from './digests.js';

const BEFORE = { pheno: 'id,weight,length\nA,1,0\nB,2,NA\n', phenocovar: 'id,units\nweight,g\nlength,cm\n' };

async function digests(tables: Record<string, string>) {
  const { staging } = await stage(bundleOf({ ...BEFORE, ...tables }));
  const path = `${staging.connection.db.name}.digests`;
  writeDigests(staging, path);
  return path;
}

const compared = async (tables: Record<string, string>) =>
  compareDigests(await digests({}), await digests(tables));

describe('comparing two rounds', () => {
  it('finds nothing where only the order of rows and columns differs', async () => {
    expect(await compared({ pheno: 'id,length,weight\nB,NA,2.0\nA,0,1\n' })).toEqual([]);
  });

  it.each([
    [
      'two samples swap values',
      { pheno: 'id,weight,length\nA,2,0\nB,1,NA\n' },
      { name: 'weight', layers: ['value'] },
    ],
    [
      'a zero goes missing',
      { pheno: 'id,weight,length\nA,1,NA\nB,2,NA\n' },
      { name: 'length', layers: ['value'] },
    ],
    [
      'a value moves to another sample',
      { pheno: 'id,weight,length\nA,1,NA\nB,2,0\n' },
      { name: 'length', layers: ['value'] },
    ],
    ['it gains an SE', { phenose: 'id,weight\nA,0.1\n' }, { name: 'weight', layers: ['se'] }],
    [
      'its units change',
      { phenocovar: 'id,units\nweight,kg\nlength,cm\n' },
      { name: 'weight', layers: [], fields: [{ field: 'units', before: 'g', after: 'kg' }] },
    ],
  ])('names the one trait in which %s', async (_, tables, trait) => {
    expect(await compared(tables)).toMatchObject([{ changed: { examples: [trait] }, unchanged: 1 }]);
  });

  it('finds nothing where only the order of the metadata’s columns differs', async () => {
    const one = await digests({ phenocovar: 'id,units,method\nweight,g,scales\nlength,cm,ruler\n' });
    const other = await digests({ phenocovar: 'id,method,units\nweight,scales,g\nlength,ruler,cm\n' });
    expect(compareDigests(one, other)).toEqual([]);
  });

  it('takes a renamed trait for one removed and one added', async () => {
    const renamed = { pheno: 'id,mass,length\nA,1,0\nB,2,NA\n', phenocovar: 'id,units\nmass,g\nlength,cm\n' };
    expect(await compared(renamed)).toEqual([
      {
        subject: 'trait',
        added: { count: 1, examples: ['mass'] },
        removed: { count: 1, examples: ['weight'] },
        changed: { count: 0, examples: [] },
        unchanged: 1,
      },
    ]);
  });

  it('counts a new sample only against the traits in which it has a value', async () => {
    expect(await compared({ pheno: 'id,weight,length\nC,3,NA\nA,1,0\nB,2,NA\n' })).toMatchObject([
      { subject: 'trait', changed: { examples: [{ name: 'weight' }] } },
      { subject: 'sample', added: { examples: ['C'] } },
    ]);
  });
});
