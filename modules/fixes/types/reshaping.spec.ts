import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';

describe('merge-samples', () => {
  const merge = { type: 'merge-samples', from: 'B', into: 'A' };
  const clashing = bundleOf({ pheno: 'id,weight,length\nA,1,NA\nB,3,7\n', phenose: 'id,weight\nB,0.5\n' });

  it('joins the layers, fields, parts and places of a name that was spelt two ways', async () => {
    const staged = await stage(
      bundleOf(
        {
          pheno: 'id,weight\nA,1\n',
          phenose: 'id,weight\nB,0.5\n',
          covar: 'id,sex\nB,female\n',
          geno: 'id,rs1\nB,D\n',
        },
        { genotypes: { B: 1, D: 2 } },
      ),
    );
    await staged.fix(merge);
    const [sample, ...others] = staged.staging.samples.all();
    expect([staged.cells('se'), staged.cells('value', 'marker'), others]).toEqual([
      { weight: { A: 0.5 } },
      { rs1: { A: 1 } },
      [],
    ]);
    expect([sample?.fields.get('sex'), sample?.parts.toSorted(), sample?.places.length]).toEqual([
      'female',
      ['genotypes', 'samples', 'traits'],
      4,
    ]);
  });

  it('asks about values that conflict', async () => {
    await expect((await stage(clashing)).fix(merge)).rejects.toMatchObject({
      message: expect.stringContaining('(pheno.csv, line 3, column 2): 3 against 1'),
      details: { count: 1, conflicts: [{ trait: 'weight', from: 3, into: 1 }] },
    });
  });

  it.each([
    ['keep-into', 1, {}],
    ['keep-from', 3, { A: 0.5 }],
  ])('with %s keeps an SE only beside its own value', async (onConflict, weight, errors) => {
    const staged = await stage(clashing);
    await staged.fix({ ...merge, onConflict });
    expect([staged.cells(), staged.cells('se').weight]).toEqual([
      { weight: { A: weight }, length: { A: 7 } },
      errors,
    ]);
  });
});

describe('merge-traits', () => {
  const merge = { type: 'merge-traits', from: 'mass', into: 'weight', onConflict: 'average' };
  const pheno = 'id,weight,mass\nA,1,3\nB,NA,7\n';

  it('averages where both have a value', async () => {
    const staged = await stage(bundleOf({ pheno, phenocovar: 'id,units\nmass,g\n' }));
    await staged.fix(merge);
    expect([staged.cells(), staged.cells('se'), staged.cells('n')]).toEqual([
      { weight: { A: 2, B: 7 } },
      { weight: { A: 1 } },
      { weight: { A: 2 } },
    ]);
    expect(staged.fields('weight')).toEqual({ units: 'g' });
  });

  it('never mixes units', async () => {
    const staged = await stage(bundleOf({ pheno, phenocovar: 'id,units\nmass,kg\nweight,g\n' }));
    await expect(staged.fix(merge)).rejects.toThrow('Bring them to the same units');
  });
});

describe('replace-text', () => {
  const files = bundleOf({
    pheno: 'id,weight,length\nS1,1,2\nS01,3,4\n',
    phenocovar: 'id,description\nweight,Wt. (G)\nlength,wtx\n',
  });
  const replace = { type: 'replace-text', field: 'description', find: 'wt.', replace: '$& wt.' };

  it.each([
    [{}, '$& wt. (G)'],
    [{ matchCase: true }, 'Wt. (G)'],
    [{ whole: true }, 'Wt. (G)'],
  ])('takes both texts literally, with %j', async (options, expected) => {
    const staged = await stage(files);
    await staged.fix({ ...replace, ...options });
    expect([staged.fields('weight').description, staged.fields('length').description]).toEqual([
      expected,
      'wtx',
    ]);
  });

  it('does not replace again in a corrected file', async () => {
    const staged = await stage(files);
    await staged.fix(replace);
    await staged.upload({ 'phenocovar.csv': 'id,description\nweight,$& wt. (G)\n' });
    expect(staged.fields('weight').description).toBe('$& wt. (G)');
  });

  it('refuses to give two samples one name', async () => {
    const fix = { type: 'replace-text', of: 'sample', field: 'name', find: '0', replace: '' };
    await expect((await stage(files)).fix(fix)).rejects.toThrow('“S01”: it would share the name “S1”');
  });
});

describe('move-to-attributes', () => {
  const move = { type: 'move-to-attributes', trait: 'Cage' };
  const pheno = 'id;weight;Cage\nS1;1,5;North 2\nS2;2,5;3,1\nS3;4;NA\n';

  it('keeps text, and the file’s decimal mark', async () => {
    const staged = await stage(bundleOf({ pheno }, { sep: ';' }));
    await staged.fix(move);
    expect(staged.staging.samples.all().map(({ fields }) => fields.get('Cage'))).toEqual([
      'North 2',
      '3,1',
      undefined,
    ]);
    expect(Object.keys(staged.cells())).toEqual(['weight']);
  });

  it('overwrites no attribute', async () => {
    const staged = await stage(bundleOf({ pheno, covar: 'id;cage\nS1;South\n' }, { sep: ';' }));
    await expect(staged.fix(move)).rejects.toThrow('“North 2” against “South”');
  });
});

describe('set-call', () => {
  it('takes only declared codes, and shows them as codes', async () => {
    const staged = await stage(bundleOf({ geno: 'id,rs1\nS1,B\n' }, { genotypes: { B: 1, D: 2 } }), {
      target: { kind: 'genotypes' },
    });
    const fix = { type: 'set-call', marker: 'rs1', sample: 'S1' };
    await expect(staged.fix({ ...fix, code: 'Q' })).rejects.toThrow('Use one of B and D');
    expect((await staged.fix({ ...fix, code: 'D' })).changes.examples).toMatchObject([
      { before: 'B', after: 'D' },
    ]);
    expect(staged.cells('value', 'marker')).toEqual({ rs1: { S1: 1 } });
  });
});
