import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage, type Staged } from '../../../test/support/staged.js';
import { Pace } from '../../pace/index.js';
import { readBlock } from './block.js';
import { columnsOf } from './columns.js';
import { fixesForEntry } from './entry.js';
import type { SheetKey, View } from './grid-model.js';
import { landingOf } from './opening.js';
import { orderingOf } from './ordering.js';
import { Sheet } from './sheet.js';

const FILES = bundleOf({
  pheno: 'id,t10,t2,t1,t3\nS1,5,0,NA,-1\nS2,6,oops,7,1\n',
  phenose: 'id,t10\nS1,bad\n',
  phenocovar: 'id,description,units,age\nt10,Tail,g,10\nt2,Ear,,9\nt1,Tail tip,cm,\nt3,Paw,g,old\n',
  geno: 'id,m1\nS1,A\nS2,B\n',
});

const sheetOf = ({ staging }: Staged, key: SheetKey = 'values') => new Sheet(staging, key);

async function names(staged: Staged, view: Partial<View>) {
  const sheet = sheetOf(staged, view.sheet);
  const { ids } = await orderingOf(sheet, { sheet: sheet.key, ...view });
  return ids
    .flatMap((run) =>
      typeof run === 'number' ? run : Array.from({ length: run[1] - run[0] + 1 }, (_, at) => run[0] + at),
    )
    .map((id) => sheet.subject(id)!.name)
    .join(' ');
}

const idOf = ({ staging }: Staged, name: string) => staging.features.named('trait', name)[0]!.id;

describe('The order of rows', () => {
  it.each<[Partial<View>, string]>([
    [{}, 't10 t2 t1 t3'],
    [{ sort: 'name' }, 't1 t2 t3 t10'],
    [{ sort: 'sample:0' }, 't3 t2 t10 t1'],
    [{ sort: 'sample:0', descending: true }, 't10 t2 t3 t1'],
    [{ sort: 'field:age' }, 't2 t10 t3 t1'],
    [{ sort: 'summary:mean', descending: true, q: 'TAIL' }, 't1 t10'],
    [{ where: 'units' }, 't2'],
    [{ where: 'units', has: 'g' }, 't10 t3'],
    [{ rule: 'value.not-numeric' }, 't10 t2'],
    [{ rule: 'value.not-numeric', severity: 'note' }, ''],
    [{ severity: 'error' }, 't10 t2'],
    [{ sheet: 'samples', sort: 'name', descending: true }, 'S2 S1'],
  ])('follows %j', async (view, expected) => {
    expect(await names(await stage(FILES), view)).toBe(expected);
  });

  it('leaves out a row that was dropped', async () => {
    const staged = await stage(FILES);
    await staged.fix({ type: 'drop-traits', traits: ['t2'] });
    expect(await names(staged, {})).toBe('t10 t1 t3');
  });

  it('says when time ran out', async () => {
    const sheet = sheetOf(await stage(FILES));
    expect((await orderingOf(sheet, { sheet: 'values', q: 't' }, new Pace(0))).cutShort).toBe(true);
    expect((await orderingOf(sheet, { sheet: 'values', q: 't' })).cutShort).toBe(false);
  });
});

describe('Cells', () => {
  it('have their issues, and a row’s name has those of other sheets', async () => {
    const staged = await stage(FILES);
    const wanted = {
      rows: [idOf(staged, 't2'), idOf(staged, 't10')],
      columns: ['name', 'field:units', 'sample:0', 'sample:1'],
    };
    const [t2, t10] = (await readBlock(sheetOf(staged), wanted)).rows;
    expect(t2!.values).toEqual(['t2', null, 0, 'oops']);
    expect(t2!.marks['sample:1']!.issues).toMatchObject([{ rule: 'value.not-numeric' }]);
    expect(t2!.marks['field:units']!.issues).toMatchObject([{ rule: 'trait.units-missing' }]);
    expect(t10!.marks['sample:0']).toBeUndefined();
    expect(t10!.marks.name!.issues).toContainEqual(
      expect.objectContaining({ rule: 'value.not-numeric', sheet: 'se' }),
    );
  });

  it('name the step that last changed them, and not a later one in their row', async () => {
    const staged = await stage(FILES);
    for (const [sample, value] of [
      ['S1', 8],
      ['S1', 9],
      ['S2', 1],
    ])
      await staged.fix({ type: 'set-value', trait: 't10', sample, value });
    const read = () =>
      readBlock(sheetOf(staged), { rows: [idOf(staged, 't10')], columns: ['sample:0', 'sample:1'] });
    const { rows, steps } = await read();
    expect(rows[0]!.marks['sample:0']!.change).toEqual({ step: 2, was: 8, original: 5 });
    expect(steps[2]!.author).toBe('submitter@example.org');
    await staged.undo();
    expect((await read()).rows[0]!.marks['sample:1']).toBeUndefined();
  });

  it('show a sample’s issues on its heading and in its own row', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,a\nS1,1\nS1,2\nS2,3\n' }));
    const { headers } = await readBlock(sheetOf(staged), { rows: [], columns: ['sample:1', 'sample:2'] });
    const { rows } = await readBlock(sheetOf(staged, 'samples'), { rows: [1], columns: ['name'] });
    const duplicate = expect.objectContaining({ rule: 'sample.duplicate' });
    expect(headers['sample:1']!.issues).toContainEqual(duplicate);
    expect(headers['sample:2']?.issues ?? []).not.toContainEqual(duplicate);
    expect(rows[0]!.marks.name!.issues).toContainEqual(duplicate);
    expect(await names(staged, { sheet: 'samples', rule: 'sample.duplicate' })).toBe('S1');
  });

  it('are offered for required fields that no file has', async () => {
    const { columns } = await columnsOf(sheetOf(await stage(bundleOf({ pheno: 'id,a\nS1,1\n' })), 'traits'));
    expect(columns.filter(({ required }) => required).map(({ label }) => label)).toEqual([
      'description',
      'units',
    ]);
  });
});

describe('Entered text', () => {
  it.each(['1,234', '12 mg', '0x10', 'Infinity', '1e-999', '-'])('is not guessed at: %s', async (text) => {
    const staged = await stage(FILES);
    const entry = { rows: [idOf(staged, 't10')], columns: ['sample:0', 'sample:1'], texts: [['1', text]] };
    await expect(fixesForEntry(sheetOf(staged), entry)).rejects.toThrow(
      `“t10”, “S2”: “${text}” is not a plain number`,
    );
  });

  it('must be a declared code to be a call', async () => {
    const staged = await stage(FILES);
    const entry = {
      rows: [staged.staging.features.named('marker', 'm1')[0]!.id],
      columns: ['sample:0'],
      texts: [['1']],
    };
    await expect(fixesForEntry(sheetOf(staged, 'genotypes'), entry)).rejects.toThrow(
      'not one of the genotype codes',
    );
  });

  it('makes no fix for a cell that holds it already', async () => {
    const staged = await stage(FILES);
    const entry = {
      rows: [idOf(staged, 't2')],
      columns: ['name', 'field:units', 'sample:0'],
      texts: [['t2', '', '0.0']],
    };
    expect(await fixesForEntry(sheetOf(staged), entry)).toEqual([]);
  });

  it('reaches the right namesakes, even while it renames them', async () => {
    const staged = await stage(bundleOf({ pheno: 'id,a,a,a\nS1,1,2,3\nS1,4,5,6\n' }));
    const entry = {
      rows: [1, 2],
      columns: ['name', 'sample:1'],
      texts: [
        ['x', '0'],
        ['y', '50'],
      ],
    };
    await staged.fix(...(await fixesForEntry(sheetOf(staged), entry)));
    const { rows } = await readBlock(sheetOf(staged), {
      rows: [1, 2, 3],
      columns: ['name', 'sample:0', 'sample:1'],
    });
    expect(rows.map(({ values }) => values)).toEqual([
      ['x', 1, 0],
      ['y', 2, 50],
      ['a', 3, 6],
    ]);
  });
});

describe('A link', () => {
  it('leads to the sheet that has its cell', async () => {
    const staged = await stage(FILES);
    const feature = idOf(staged, 't2');
    const links = [
      { feature, sample: 0, layer: 'se' as const },
      { feature, field: 'units' },
      { sample: 0, field: 'sex' },
      { rule: 'trait.units-missing' },
    ];
    expect(
      links
        .map((link) => landingOf(staged.staging, link))
        .map(({ view, row, column }) => [view.sheet, row, column]),
    ).toEqual([
      ['se', feature, 'sample:0'],
      ['traits', feature, 'field:units'],
      ['samples', 0, 'field:sex'],
      ['traits', feature, 'field:units'],
    ]);
  });
});
