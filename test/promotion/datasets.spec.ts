import { expect, it } from '@jest/globals';
import { listMembers, locatePopulation, type PromotedMatrix } from '../../modules/catalog/index.js';
import { refreshCatalog, type Target } from '../../modules/checks/index.js';
import { listDifferences } from '../../modules/promotion/differences.js';
import { PromotionPlanService } from '../../modules/promotion/index.js';
import { bundleOf, type Files, stage } from '../support/staged.js';
import {
  CURATOR,
  describeOnMariaDb,
  describeOnSqlite,
  type MainDatabase,
  OWNER,
  STRANGER,
} from './main-database.js';

const CROSS = {
  pheno: 'id,weight\nS1,20.5\nS2,0\nS3,7\n',
  phenocovar: 'id,description,units\nweight,Body weight,g\n',
  geno: 'id,m2,m1,m3\nS3,A,H,B\nS1,D,C,NA\n',
  founder_geno: 'id,m2,m1,m3\nP,A,B,NA\nQ,B,B,A\n',
  gmap: 'marker,chr,cM,source\nm1,1,0,chip\nm2,1,2.5,\nm3,X,9,\n',
  pmap: 'marker,chr,pos\nm1,1,3.000001\nm2,1,5\n',
  covar: 'id,Sex,ngen\nS1,f,4\nS2,m,0\n',
};
const CONTROL = {
  crosstype: 'do',
  alleles: ['P', 'Q'],
  sex: { covar: 'Sex', f: 'female', m: 'male' },
  cross_info: { covar: 'ngen' },
};
const EXPRESSION = {
  kind: 'expression',
  platform: 'Chip',
  tissue: 'Liver',
  study: 'Diet',
  dataset: 'First',
  assembly: 'v1',
} as const;

const markerAt = (mb: number) => bundleOf({ geno: 'id,M1\nS1,A\n', pmap: `marker,chr,pos\nM1,chr1,${mb}\n` });
const probeSets = (symbol: string, more: Record<string, string> = {}) =>
  bundleOf({
    pheno: 'id,E2,E1\np1,8.125,0\np2,NA,9.5\n',
    phenocovar: `id,symbol,chr,mb,description,geneid,strand_gene,strand_probe\np1,${symbol},1,3.50,A kinase,11,+,-\np2,unknown,unknown,unknown,unknown,unknown,unknown,unknown\n`,
    ...more,
  });

async function vectors(matrix: PromotedMatrix, vector: 'value' | 'se' | 'n' | 'founders' = 'value') {
  const rows = [];
  for await (const row of matrix.rows()) rows.push([row.feature.name, ...row[vector]]);
  return rows;
}

function suite(main: MainDatabase) {
  /** Checked against the catalog as it is now, in the population “Pop”. */
  async function submission(species: string, given: Partial<Target>, files: Files, ownerId = OWNER.id) {
    const target: Target = { kind: 'genotypes', species, population: 'Pop', confidential: false, ...given };
    const { staging } = await stage(files, { target });
    await refreshCatalog(staging, target, await main.views.view(target, ownerId));
    staging.meta.set('revision', 1);
    const plan = () => new PromotionPlanService(main.store).plan(staging, target);
    return { ...main.approved(target, staging, ownerId), plan };
  }

  /** Every promotion adds exactly the rows that its plan showed. */
  async function promote(...request: Parameters<typeof submission>) {
    const approved = await submission(...request);
    const plan = await approved.plan();
    const { counts, submissionId } = await approved.promote();
    expect(counts).toEqual(Object.fromEntries(plan.tables.map(({ table, rows }) => [table, rows])));
    return { plan, counts, differences: await listDifferences(main.store.reader, submissionId, 0, 100) };
  }

  async function expectRefused(approved: { promote: () => Promise<unknown> }, message: RegExp) {
    const before = await main.sizes();
    await expect(approved.promote()).rejects.toMatchObject({
      name: 'Refusal',
      message: expect.stringMatching(message),
    });
    expect(await main.sizes()).toEqual(before);
  }

  const at = (species: string, dataset = 'PopGeno') => ({ species, population: 'Pop', dataset });

  it('keeps the calls, codes, founders, order and attributes of a cross', async () => {
    await promote('vole', { kind: 'cross' }, bundleOf(CROSS, CONTROL));

    const matrix = await main.datasets.open(STRANGER, 'genotypes', at('vole'));
    expect([...matrix.samples, ...matrix.founders].map(({ name }) => name)).toEqual(['S3', 'S1', 'P', 'Q']);
    expect(await vectors(matrix)).toEqual([
      ['m2', -1, 2],
      ['m1', 0, 3],
      ['m3', 1, NaN],
    ]);
    expect(await vectors(matrix, 'founders')).toEqual([
      ['m2', -1, 1],
      ['m1', 1, 1],
      ['m3', NaN, -1],
    ]);
    expect((await matrix.find('M1'))?.feature).toMatchObject({
      id: 'vole/Pop/PopGeno/m1',
      fields: { chr: '1', cm: '0', mb: '3.000001', source: 'chip' },
    });
    expect(await main.datasets.genotypeFacts(matrix.dataset)).toMatchObject({
      crossType: 'do',
      alleles: ['P', 'Q'],
      crossInfo: { attribute: 'ngen' },
      codes: expect.arrayContaining([{ symbol: 'D', call: 2 }]),
    });
    const phenotypes = await main.datasets.openPhenotypes(STRANGER, at('vole'));
    expect(await vectors(phenotypes)).toEqual([['weight', 20.5, 0, 7]]);
    expect((await phenotypes.find('10001'))?.feature.id).toBe('vole/Pop/PopPublish/10001');
    expect(await main.attributes.table(STRANGER, at('vole'))).toEqual({
      attributes: ['sex', 'ngen'],
      samples: [
        { name: 'S1', values: ['female', '4'] },
        { name: 'S2', values: ['male', '0'] },
        { name: 'S3', values: [null, null] },
      ],
    });
  });

  it('promotes no genotypes of a cross whose phenotypes cannot be promoted', async () => {
    const files = bundleOf({ ...CROSS, pheno: 'id,weight\nS1,heavy\nS2,1\nS3,2\n' }, CONTROL);
    await expectRefused(
      await submission('shrew', { kind: 'cross', assembly: 'v1' }, files),
      /“heavy”.*not a number/,
    );
  });

  it('adds positions for a second assembly, and overwrites none', async () => {
    await promote('mole', { assembly: 'v1' }, markerAt(3));
    expect(
      (await promote('mole', { assembly: 'v2', dataset: 'B' }, markerAt(4))).counts.Geno,
    ).toBeUndefined();
    const { differences } = await promote('mole', { assembly: 'v1', dataset: 'C' }, markerAt(5));

    expect(differences).toMatchObject([
      { name: 'M1', kept: 'chromosome chr1 at 3 Mb', submitted: 'chromosome chr1 at 5 Mb' },
    ]);
    const { row, genotypes } = await main.datasets.feature(OWNER, 'genotypes', at('mole', 'C'), 'M1');
    expect(row.feature.fields.mb).toBe('5');
    expect(genotypes?.positions.map(({ assembly, mb }) => [assembly, mb])).toEqual([
      ['v1', 3],
      ['v2', 4],
    ]);
  });

  it('does not take the chromosomes of one dataset for all that an assembly has', async () => {
    await promote('pika', { assembly: 'v1' }, markerAt(3));
    const target = { ...at('pika'), kind: 'genotypes', assembly: 'v1', confidential: false } as const;
    expect((await main.views.view(target, OWNER.id)).facts.chromosomes).toBeUndefined();
  });

  it('says what changed in the catalog since the checks, and reuses what is identical', async () => {
    const sameName = await submission('hare', { assembly: 'v1' }, markerAt(3));
    const moved = await submission('hare', { assembly: 'v1', dataset: 'B' }, markerAt(4));
    const identical = await submission('hare', { assembly: 'v1', dataset: 'C' }, markerAt(3));
    await promote('hare', { assembly: 'v1' }, markerAt(3));

    await expectRefused(sameName, /now has the dataset “PopGeno”/);
    await expectRefused(moved, /now has the marker “M1” on chromosome chr1 at 3 Mb/);
    expect((await identical.promote()).counts).not.toHaveProperty('GenoPosition');
  });

  it('refuses a marker that is given twice', async () => {
    await expectRefused(await submission('stoat', {}, bundleOf({ geno: 'id,m1,M1\nS1,A,B\n' })), /same name/);
  });

  it('keeps expression with its errors, sizes, means and annotation', async () => {
    const more = { phenose: 'id,E1,E2\np1,0.000001,0.25\n', phenonum: 'id,E1,E2\np2,3,NA\n' };
    await promote('lemming', { ...EXPRESSION, normalisation: 'RMA', scale: 'log2' }, probeSets('Abl1', more));

    const matrix = await main.datasets.open(STRANGER, 'expression', at('lemming', 'first'));
    expect(matrix.dataset).toMatchObject({
      id: 'lemming/Chip/Pop/Diet/First',
      details: { tissue: 'Liver', normalisation: 'RMA', scale: 'log2' },
    });
    expect(await vectors(matrix)).toEqual([
      ['p1', 8.125, 0],
      ['p2', NaN, 9.5],
    ]);
    expect(await vectors(matrix, 'se')).toEqual([
      ['p1', 0.25, 0.000001],
      ['p2', NaN, NaN],
    ]);
    expect(await vectors(matrix, 'n')).toEqual([
      ['p1', NaN, NaN],
      ['p2', NaN, 3],
    ]);
    expect((await matrix.matching('ABL1 kinase').page({})).features).toMatchObject([
      { mean: 4.0625, fields: { symbol: 'Abl1', mb: '3.5', assembly: 'v1', strand_probe: '-' } },
    ]);
    expect((await matrix.find('p2'))?.feature.fields).toEqual({ assembly: 'v1' });
  });

  it('never overwrites a probe set, a study or an expression dataset', async () => {
    const unaware = await submission('gerbil', { ...EXPRESSION, dataset: 'Late' }, probeSets('Abl2'));
    await promote('gerbil', EXPRESSION, probeSets('Abl1'));
    const again = (changes: Partial<Target>) =>
      submission('gerbil', { ...EXPRESSION, ...changes }, probeSets('Abl1'));

    await expectRefused(unaware, /probe set “p1”, whose symbol is “Abl1”/);
    await expectRefused(await again({ study: 'Other' }), /has the dataset “First”/);
    await expectRefused(
      await again({ dataset: 'B', tissue: 'Brain' }),
      /study “Diet” with the tissue “Liver”/,
    );

    const reordered = bundleOf({
      pheno: 'id,E1\np3,3\np2,2\np1,1\n',
      phenocovar: 'id,symbol\np1,Abl2\np3,Src\n',
    });
    const { counts, differences } = await promote('gerbil', { ...EXPRESSION, dataset: 'B' }, reordered);
    expect(counts.ProbeSet).toBe(1);
    expect(differences).toEqual([
      { subject: 'probe set', name: 'p1', field: 'symbol', kept: 'Abl1', submitted: 'Abl2' },
    ]);
    const matrix = await main.datasets.open(OWNER, 'expression', at('gerbil', 'B'));
    expect(await vectors(matrix)).toEqual([
      ['p1', 1],
      ['p2', 2],
      ['p3', 3],
    ]);
    expect((await matrix.find('p1'))?.feature.fields.symbol).toBe('Abl1');
  });

  it('plans each new record with the existing names that are near it', async () => {
    await promote('marmot', EXPRESSION, probeSets('Abl1'));
    const slips = { platform: 'Chips', tissue: 'Livers', study: 'Diets', dataset: 'First2', assembly: 'v01' };
    const { newRecords } = await (
      await submission('marmot', { ...EXPRESSION, ...slips }, probeSets('Abl1'))
    ).plan();
    expect(Object.fromEntries(newRecords.map(({ type, near }) => [type, near]))).toEqual({
      assembly: ['v1'],
      platform: ['Chip'],
      tissue: ['Liver'],
      study: ['Diet'],
      dataset: ['First'],
    });
  });

  it('reports what a table of samples says against the catalog, and changes nothing that exists', async () => {
    const samples = (rows: string) =>
      promote('dormouse', { kind: 'samples' }, { 'samples.csv': `id,aliases,symbol,sex,cage\n${rows}` });
    await samples('D1,one;uno,d,male,\n');
    const { plan, differences } = await samples('D1,eins,d,female,7\nD2,,e,male,8\n');

    expect(differences.map(({ field, kept, submitted }) => [field, kept, submitted])).toEqual([
      ['aliases', 'one, uno', 'eins'],
      ['sex', 'male', 'female'],
    ]);
    expect(plan.differences).toEqual({ count: 2, examples: differences });
    const { population } = await locatePopulation(main.store.reader, at('dormouse'));
    expect(await listMembers(main.store.reader, population)).toMatchObject([
      { name: 'D1', symbol: 'd', aliases: ['one', 'uno'] },
      { name: 'D2', symbol: 'e' },
    ]);
    const table = await main.attributes.table(OWNER, at('dormouse'));
    expect(table.samples.map(({ values }) => values)).toEqual([
      ['male', '7'],
      ['male', '8'],
    ]);
  });

  it('shows confidential datasets and attributes to their owner and to curators alone', async () => {
    await promote('beaver', { kind: 'cross', confidential: true }, bundleOf(CROSS, CONTROL));
    const seenBy = async (actor?: typeof OWNER) => [
      (await main.datasets.list(actor, at('beaver'))).length,
      (await main.attributes.table(actor, at('beaver'))).attributes.length,
      (await vectors(await main.datasets.openPhenotypes(actor, at('beaver')))).length,
    ];
    for (const actor of [OWNER, CURATOR]) expect(await seenBy(actor)).toEqual([1, 2, 1]);
    for (const actor of [STRANGER, undefined]) expect(await seenBy(actor)).toEqual([0, 0, 0]);
    await expect(main.datasets.open(STRANGER, 'genotypes', at('beaver'))).rejects.toThrow('that you may see');

    const { differences } = await promote(
      'beaver',
      { kind: 'samples' },
      { 'samples.csv': 'id,sex\nS1,male\n' },
      STRANGER.id,
    );
    expect(differences).toMatchObject([{ field: 'sex', kept: null }]);
  });

  it('commits nothing if the database bends a call', async () => {
    const bend = main.server
      ? 'BEFORE INSERT ON GenoData FOR EACH ROW SET NEW.value = 0'
      : 'AFTER INSERT ON GenoData BEGIN UPDATE GenoData SET value = 0; END';
    await main.change(`CREATE TRIGGER bend ${bend}`);
    await expectRefused(
      await submission('otter', {}, markerAt(3)),
      /GenoData.*“M1” for “S1” is 0 instead of -1/,
    );
    await main.change('DROP TRIGGER bend');
  });
}

describeOnSqlite('the promotion of every kind', suite);
describeOnMariaDb('the promotion of every kind', [], suite);
