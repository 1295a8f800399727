import 'reflect-metadata';
import { describe, expect, it } from '@jest/globals';
import { madeUpExpression } from '../../test/support/made-up.js';
import { bundleOf, stage } from '../../test/support/staged.js';
import { type PromotedRow, traitFigures } from '../catalog/index.js';
import { Pace } from '../pace/index.js';
import { RevisionCache } from '../staging/index.js';
import type { StagingStore, Submission } from '../submissions/index.js';
import { OverlapSearch } from './correlate/overlap.js';
import { rank } from './correlate/ranking.js';
import { matchByName } from './correlate/sample-match.js';
import { genomeFigure } from './explore/genome-figure.js';
import { MISSING_LIMITS, missingMap } from './explore/missing-map.js';
import { SAMPLE_LIMITS, sampleFigures } from './explore/sample-figures.js';
import { searchTraits } from './explore/trait-list.js';
import { Links } from './links.js';
import { TraitPageService } from './trait/trait-page.service.js';
import { TraitPanels } from './trait/trait-panels.service.js';

const submission = { id: 7, title: 'A made-up study' } as Submission;
const links = new Links(submission, '/submissions/7');
const upTo = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

describe('A trait’s page', () => {
  async function pages(pheno: string, panels = new TraitPanels()) {
    const { staging } = await stage(bundleOf({ pheno }));
    const store = { read: (_: Submission, use: (from: unknown) => unknown) => use(staging) } as StagingStore;
    const service = new TraitPageService(store, panels);
    return (base: string, query: object): Promise<any> => service.model(submission, base, query);
  }

  it('counts a zero, leaves out an unread cell and tells namesakes apart', async () => {
    const page = await pages('id,w,w\nS1,0,1\nS2,4,1\nS3,12 mg,1\nS4,NA,1\n');
    expect(await page(links.base, { name: 'w' })).toMatchObject({
      banner: { unread: '1 value', unreadHere: 1 },
      figures: { summary: { n: 2, mean: 2 } },
    });
    expect((await page(links.base, { name: 'w', occurrence: 2 })).figures.summary).toMatchObject({
      n: 4,
      mean: 1,
    });
  });

  it('leads to the right page of its own table where there is no grid', async () => {
    const page = await pages(
      `id,w\n${upTo(150)
        .map((at) => `S${at},${at}\n`)
        .join('')}`,
    );
    const model = await page('/elsewhere', { feature: 1, sample: 120 });
    expect(model.figures.rows[20]).toMatchObject({ id: 120, sample: 'S121' });
    expect(model.figures.bars.picture.bars[120].href).toBe('/elsewhere/trait?name=w&page=2#sample-120');
    expect(JSON.stringify(model)).not.toContain('/submissions');
  });

  it('shows the panels that have a model, with their scripts', async () => {
    const panels = new TraitPanels();
    panels.add({
      partial: 'shown',
      scripts: ['one'],
      model: ({ trait }) => Promise.resolve({ of: trait.name }),
    });
    panels.add({ partial: 'hidden', scripts: ['two'], model: () => Promise.resolve(undefined) });
    const page = await pages('id,w\nS1,1\n', panels);
    expect(await page(links.base, { name: 'W' })).toMatchObject({
      scripts: ['plots', 'one'],
      panels: [{ partial: 'shown', model: { of: 'w' } }],
    });
  });

  it('says when it thins its points, and keeps the extremes', () => {
    const observations = upTo(2000).map((id) => ({ id, sample: `S${id}`, value: id === 2 ? 1e6 : id }));
    const { quantiles, summary }: any = traitFigures({ observations, linkToPage: String }, 1);
    expect(quantiles.note).toContain('500 of 2,000 samples');
    expect([summary.n, quantiles.picture.points.at(-1).name]).toEqual([2000, 'S2']);
  });
});

describe('Exploring', () => {
  it('searches names and metadata for every word, and says when time ran out', async () => {
    const { staging } = await stage(
      bundleOf({ pheno: 'id,a,b\nS1,1,2\n', phenocovar: 'id,description\na,Body weight\nb,Brain weight\n' }),
    );
    expect(await searchTraits(staging, 'WEIGHT brain')).toEqual({ ids: [2], cutShort: false });
    expect(await searchTraits(staging, 'weight', 0)).toEqual({ ids: [], cutShort: true });
  });

  it('bins missing data so that one gap shows, and leads to the unread cell first', async () => {
    const { staging } = await stage(bundleOf({ pheno: 'id,a,b,c,d\nS1,0,0,NA,oops\nS2,1,NA,NA,NA\n' }));
    expect(await missingMap(staging, 'trait', links, { ...MISSING_LIMITS, columns: 2 })).toMatchObject({
      text: 'Of 8 cells: 4 missing, and 1 that could not be read.',
      note: expect.stringContaining('up to 2 traits by 1 sample'),
      picture: {
        rows: [{ tiles: 'AF' }, { tiles: 'DE' }],
        cells: [
          [null, [4, 0]],
          [
            [2, 1],
            [3, 1],
          ],
        ],
      },
    });
  });

  it('puts calls in the order of the map, with unplaced markers last', async () => {
    const tables = {
      geno: 'id,lost,x,ten,far,near\nS1,B,D,-,Q,B\n',
      gmap: 'marker,chr,pos\nx,X,1\nten,10,1\nfar,2,10\nnear,2,9\n',
    };
    const { staging } = await stage(bundleOf(tables, { genotypes: { B: 1, D: 2 }, 'na.strings': ['-'] }));
    const { figure, chromosomes } = await genomeFigure(staging, links, undefined);
    expect(chromosomes).toEqual(['2', '10', 'X', 'Unplaced']);
    expect(figure.picture).toMatchObject({
      shades: ['B', 'D', 'Missing', 'Not read'].map((label) => ({ label })),
      rows: [{ tiles: 'ADCBA' }],
    });
    expect((await genomeFigure(staging, links, '2')).figure.picture).toMatchObject({
      columns: [{ name: 'near (2: 9 cM)' }, { name: 'far (2: 10 cM)' }],
    });
  });

  it('sets a shifted sample apart in the box plots and the PCA of a subsample', async () => {
    const files = madeUpExpression({ probeSets: 200, samples: 8 });
    files['averages.tsv'] = files['averages.tsv'].replace(
      /\t([\d.]+)$/gm,
      (_, value) => `\t${Number(value) + 20}`,
    );
    const { staging } = await stage(files, { target: { kind: 'expression' } });
    const [boxes, pca]: any[] = await sampleFigures(staging, links, { ...SAMPLE_LIMITS, features: 50 });
    expect(boxes.picture.boxes.filter(({ min }: any) => min > 20)).toMatchObject([{ name: 'EX0008' }]);
    expect(pca.picture.points.filter(({ x }: any) => x > 0)).toMatchObject([{ name: 'EX0008' }]);
    expect(pca.note).toContain('50 of 200 probe sets');
  });

  it('keeps a result for its revision, unless it was cut short', async () => {
    const { staging } = await stage(bundleOf({ pheno: 'id,a\nS1,1\n' }));
    const cache = new RevisionCache(4);
    let runs = 0;
    const ask = async (cutShort: boolean) =>
      (await cache.of(staging, [cutShort], () => Promise.resolve({ run: ++runs, cutShort }))).run;
    expect([await ask(false), await ask(false), await ask(true), await ask(true)]).toEqual([1, 1, 2, 3]);
    staging.meta.set('revision', 99);
    expect(await ask(false)).toBe(4);
  });
});

describe('Correlating', () => {
  const values = Float64Array.of(1, 2, 3, 4, 50);
  const candidates = Object.entries({
    linear: [2, 1, 4, 3, 50],
    falling: [5, 4, 3, 2, 1],
    short: [1, 2, 3, NaN, NaN],
    flat: [1, 1, 1, 1, 1],
  }).map(([trait, numbers]) => ({ trait, values: Float64Array.from(numbers) }));

  it.each([
    ['pearson', 4, ['linear', 'falling']],
    ['spearman', 4, ['falling', 'linear']],
    ['spearman', 3, ['falling', 'short', 'linear']],
  ] as const)('ranks by the size of %s over at least %d samples', async (method, minN, order) => {
    const { strongest, skipped } = await rank(values, candidates, { method, minN });
    expect([strongest.map(({ trait }) => trait), skipped]).toEqual([order, 4 - order.length]);
  });

  it('keeps the strongest of many, and says when time ran out', async () => {
    const many = upTo(1500).map((trait) => ({
      trait,
      values: Float64Array.of(1, 2, 3, Math.abs(trait - 700) + 4, 50),
    }));
    const { strongest, compared } = await rank(values, many, { method: 'pearson', minN: 3 });
    expect([strongest[0]?.trait, strongest.length, compared]).toEqual([700, 500, 1500]);
    expect(await rank(values, many, { method: 'pearson', minN: 3 }, 0)).toMatchObject({ cutShort: true });
  });

  it('matches samples by name in any case, and never a name that occurs twice', () => {
    const named = (...names: string[]) => names.map((name) => ({ name }));
    expect(matchByName(named('a', 'B', 'c', 'C', 'd', 'e'), named('b', 'c', 'a', 'd', 'd'))).toEqual([
      2, 0, -1, -1, -1, -1,
    ]);
  });
});

describe('Overlap', () => {
  const pheno = `id,weight,few,flat\n${upTo(12)
    .map((at) => `S${at},${at * at},${at < 4 ? at : 'NA'},1\n`)
    .join('')}`;
  const backwards = upTo(12).reverse();
  const TRAITS: Record<string, (at: number) => number> = {
    copy: (at) => at * at,
    weight: (at) => 5 - (at * at) / 28.35,
    unrelated: (at) => at % 5,
    small: (at) => (at < 4 ? at : NaN),
    flat: () => 1,
  };

  async function overlap(how: 'everyPair' | 'namesakes', { receiptId = 1, pace = new Pace() } = {}) {
    const search = new OverlapSearch((await stage(bundleOf({ pheno }))).staging, submission.id, pace);
    const rows = Object.entries(TRAITS).map(([name, value]) => ({
      feature: { id: name, name, fields: {}, receiptId },
      value: Float64Array.from(backwards, value),
    }));
    await search[how]({
      samples: backwards.map((id) => ({ id, name: `s${id}` })),
      async *rows() {
        yield* await Promise.resolve(rows as PromotedRow[]);
      },
    });
    const { matches, cutShort } = search.result();
    return {
      cutShort,
      found: matches.map(({ trait, promoted, r, n, identical }) => [
        trait,
        promoted.id,
        r.toFixed(6),
        n,
        identical,
      ]),
    };
  }

  it('finds repeats and rescaled copies, and no constant', async () => {
    expect(await overlap('everyPair')).toEqual({
      cutShort: false,
      found: [
        ['weight', 'copy', '1.000000', 12, true],
        ['few', 'small', '1.000000', 3, true],
        ['weight', 'weight', '-1.000000', 12, false],
      ],
    });
  });

  it('compares a probe set with its namesake only', async () => {
    expect((await overlap('namesakes')).found).toEqual([['weight', 'weight', '-1.000000', 12, false]]);
  });

  it('ignores what the submission promoted itself, and says when time ran out or its client left', async () => {
    expect(await overlap('everyPair', { receiptId: submission.id })).toEqual({ cutShort: false, found: [] });
    for (const pace of [new Pace(0), new Pace(Infinity, AbortSignal.abort())])
      expect(await overlap('everyPair', { pace })).toEqual({ cutShort: true, found: [] });
  });
});
