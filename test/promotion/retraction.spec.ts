import { Readable } from 'node:stream';
import { expect, it } from '@jest/globals';
import { OverviewService } from '../../modules/catalog/overview.service.js';
import { SearchService } from '../../modules/catalog/search/search.service.js';
import type { Target } from '../../modules/checks/index.js';
import type { PromotedSource } from '../../modules/promotion/retraction/hand-over.js';
import {
  type RetractionRequest,
  RetractionService,
} from '../../modules/promotion/retraction/retraction.service.js';
import { bundleOf, type Files, stage } from '../support/staged.js';
import {
  CURATOR,
  describeOnMariaDb,
  describeOnSqlite,
  type MainDatabase,
  OWNER,
  STRANGER,
} from './main-database.js';

const phenotypes = (name: string) => ({
  pheno: `id,${name}\nS1,20.5\nS2,0\n`,
  phenocovar: `id,description,units\n${name},About ${name},g\n`,
});
const EXTRAS = (name: string) => ({
  phenose: `id,${name}\nS1,0.5\nS2,1\n`,
  phenonum: `id,${name}\nS1,4\nS2,5\n`,
});
const cross = (name: string) =>
  bundleOf({
    ...phenotypes(name),
    ...EXTRAS(name),
    geno: 'id,m1,m2\nS1,A,H\nS2,B,NA\n',
    founder_geno: 'id,m1,m2\nP,A,B\nQ,B,B\n',
    pmap: 'marker,chr,pos\nm1,1,3\nm2,1,5\n',
    covar: `id,${name} cage\nS1,4\nS2,0\n`,
  });
const expression = (name: string) =>
  bundleOf({
    pheno: `id,S1,S2\n${name},8.5,0\n`,
    phenose: `id,S1,S2\n${name},0.5,1\n`,
    phenonum: `id,S1,S2\n${name},4,5\n`,
  });
const EXPRESSION = { kind: 'expression', platform: 'Chip', tissue: 'Liver', study: 'Diet' } as const;

function suite(main: MainDatabase) {
  const sources = new Map<number, PromotedSource>();
  const retractions = () => new RetractionService(main.store);
  const at = (species: string, dataset = '') => ({ species, population: 'Pop', dataset });

  async function promote(species: string, given: Partial<Target>, files: Files, owner = OWNER) {
    const target: Target = { kind: 'phenotypes', species, population: 'Pop', confidential: false, ...given };
    const { staging } = await stage(files, { target });
    const { submissionId } = await main.approved(target, staging, owner.id).promote();
    sources.set(submissionId, { staging, target, title: `Study ${submissionId}` });
    return submissionId;
  }

  const retract = (submissionId: number, changes: Partial<RetractionRequest> = {}) =>
    retractions().retract({
      submissionId,
      jobId: 1,
      retractorId: CURATOR.id,
      reason: `Mixed up in ${submissionId}`,
      readSource: (id, use) => use(sources.get(id)!),
      ...changes,
    });

  /** Every row of every table that the database has, so that a new table cannot be forgotten. */
  async function contents() {
    const tables = await main.query(
      main.server
        ? 'SELECT table_name AS name FROM information_schema.tables WHERE table_schema = database()'
        : "SELECT name FROM sqlite_master WHERE type = 'table'",
    );
    const all: Record<string, string[]> = {};
    for (const { name } of tables)
      all[name] = (await main.query(`SELECT * FROM ${name}`)).map((row) => JSON.stringify(row)).sort();
    delete all.Counter;
    return all;
  }

  /** The rows that each table has gained, having lost or changed none. */
  async function gainedSince(before: Record<string, string[]>) {
    const gained = Object.entries(await contents()).map(([table, rows]) => {
      expect(rows).toEqual(expect.arrayContaining(before[table]!));
      return [table, rows.length - before[table]!.length] as const;
    });
    return Object.fromEntries(gained.filter(([, rows]) => rows !== 0));
  }

  const gone = (submissionId: number) => ({
    reason: 'gone',
    message: expect.stringContaining(`Mixed up in ${submissionId}`),
  });

  it('removes a cross, and leaves its neighbour and the catalog as they were', async () => {
    await promote('vole', { kind: 'cross', assembly: 'v1' }, cross('weight'));
    const before = await contents();
    const id = await promote('vole', { kind: 'cross', assembly: 'v1', dataset: 'Second' }, cross('length'));
    const { tables } = await retractions().plan(id);
    expect(Object.fromEntries(tables.map(({ table, rows }) => [table, rows]))).toEqual({
      ...{ PublishXRef: 1, PublishData: 2, CaseAttributeXRef: 2 },
      ...{ GenoFreeze: 1, GenoXRef: 2, GenoData: 3, GenoFounder: 2, GenoFounderData: 4 },
    });

    await retract(id);
    expect(await gainedSince(before)).toEqual({
      Receipt: 1,
      ReceiptRetractedName: 1,
      Publication: 1,
      CaseAttribute: 1,
    });
    await expect(main.phenotypes.get(STRANGER, at('vole'), 10002)).rejects.toMatchObject(gone(id));
    await expect(
      main.datasets.feature(STRANGER, 'genotypes', at('vole', 'second'), 'm1'),
    ).rejects.toMatchObject(gone(id));
    await expect(main.phenotypes.get(STRANGER, at('vole'), 10003)).rejects.toMatchObject({
      reason: 'absent',
    });

    await promote('vole', { kind: 'cross', assembly: 'v1', dataset: 'Second' }, cross('length'));
    expect((await main.phenotypes.get(STRANGER, at('vole'), 10003)).trait.name).toBe('length');
    expect((await main.datasets.open(STRANGER, 'genotypes', at('vole', 'Second'))).samples).toHaveLength(2);
  });

  it('removes an expression dataset, and tells only those who could see it', async () => {
    await promote('shrew', { ...EXPRESSION, dataset: 'First' }, expression('p1'));
    const before = await contents();
    const id = await promote(
      'shrew',
      { ...EXPRESSION, dataset: 'Second', confidential: true },
      expression('p2'),
    );
    await retract(id);

    expect(await gainedSince(before)).toEqual({ Receipt: 1, ReceiptRetractedName: 1, ProbeSet: 1 });
    const open = (actor: typeof OWNER) => main.datasets.open(actor, 'expression', at('shrew', 'Second'));
    for (const actor of [OWNER, CURATOR]) await expect(open(actor)).rejects.toMatchObject(gone(id));
    await expect(open(STRANGER)).rejects.toMatchObject({ reason: 'absent' });
  });

  it('removes nothing when it is cut short or was called off, and happens once', async () => {
    const submissionId = await promote('mole', { kind: 'cross' }, cross('weight'));
    const before = await contents();
    const progress = (fraction: number) => {
      if (fraction === 1) throw new Error('Cut short');
    };
    await expect(retract(submissionId, { progress })).rejects.toThrow('Cut short');
    expect(await retractions().settle({ submissionId, jobId: 1 })).toBe(false);
    await expect(retract(submissionId)).rejects.toThrow('called off');
    expect(await contents()).toEqual(before);

    await Promise.all([2, 2].map((jobId) => retract(submissionId, { jobId })));
    const after = await contents();
    await retract(submissionId, { jobId: 3, reason: 'Another reason' });
    expect(await contents()).toEqual(after);
    expect(await retractions().settle({ submissionId, jobId: 2 })).toBe(true);
  });

  it('fails an export that a retraction overtakes', async () => {
    await promote('weasel', {}, bundleOf(phenotypes('weight')));
    const id = await promote('weasel', {}, bundleOf(phenotypes('length')));
    const tidy = (await main.phenotypes.tidyRows(OWNER, at('weasel')))[Symbol.asyncIterator]();
    const matrix = (await main.datasets.openPhenotypes(OWNER, at('weasel'))).tidyRows();
    for (const rows of [tidy, matrix]) await rows.next();
    await retract(id);
    for (const rows of [tidy, matrix]) await expect(rows.next()).rejects.toThrow('changed while');
  });

  it('fails an export’s later pass over what has been retracted since it began', async () => {
    await promote('mink', {}, bundleOf(phenotypes('weight')));
    const id = await promote('mink', { kind: 'cross' }, cross('length'));
    const matrices = [
      await main.datasets.openPhenotypes(OWNER, at('mink')),
      await main.datasets.open(OWNER, 'genotypes', at('mink', 'PopGeno')),
    ];
    await retract(id);
    for (const matrix of matrices)
      await expect(Readable.from(matrix.rows()).toArray()).rejects.toThrow('changed while');
  });

  it('is searched, page by page and within a deadline, only until it is retracted', async () => {
    const traits = Array.from({ length: 60 }, (_, at) => ({ name: `Größe ${at}`, value: [at] }));
    await main.submission({ species: 'hare', population: 'Pop' }, { samples: ['S1'], traits }).promote();
    const annotated = bundleOf({ pheno: 'id,S1\np1,8\n', phenocovar: 'id,symbol\np1,GRÖßE1\n' });
    const id = await promote('pika', { ...EXPRESSION, dataset: 'First' }, annotated);
    const search = async (deadlineMs?: number) => {
      const pages = [];
      let after: string | undefined;
      do {
        const page = await new SearchService(main.store).search(STRANGER, { q: 'größe', after }, deadlineMs);
        pages.push(page);
        after = page.next;
      } while (after);
      return { pages, names: pages.flatMap(({ results }) => results.map(({ name }) => name)) };
    };
    const names = traits.map(({ name }) => name);
    expect(await search(60_000)).toMatchObject({
      names: [...names, 'p1'],
      pages: [{ cutShort: false }, { cutShort: false }],
    });
    const hurried = await search(0);
    expect(hurried.names).toEqual([...names, 'p1']);
    expect(hurried.pages.some(({ cutShort }) => cutShort)).toBe(true);
    await retract(id);
    expect((await search()).names).toEqual(names);
  });

  it('passes what a later promotion reused to it, as that promotion submitted it', async () => {
    const covar = 'id,cage\nS1,4\nS2,5\n';
    const first = await promote(
      'stoat',
      {},
      bundleOf({
        ...EXTRAS('weight'),
        covar,
        pheno: 'id,weight,length\nS1,20.5,1\nS2,0,2\n',
        phenocovar:
          'id,description,units,pubmedid,note\nweight,About weight,g,123,First\nlength,About length,cm,,\n',
      }),
    );
    const later = bundleOf({
      ...phenotypes('weight'),
      phenose: 'id,weight\nS1,0.5\n',
      covar: 'id,cage\nS2,5\n',
    });
    const second = await promote('stoat', {}, later, STRANGER);
    expect(await retractions().plan(first)).toMatchObject({
      tables: [{ table: 'PublishXRef', rows: 1 }, { rows: 2 }, { table: 'CaseAttributeXRef', rows: 1 }],
      reusers: [{ submissionId: second, traits: 1 }],
    });

    await retract(first);
    const kept = await main.phenotypes.get(OWNER, at('stoat'), 10001);
    expect(kept).toMatchObject({ trait: { receiptId: second, pubMedId: null }, otherFields: [] });
    expect(kept.values).toEqual([
      { sample: 'S1', value: 20.5, se: 0.5 },
      { sample: 'S2', value: 0 },
    ]);
    expect((await main.attributes.table(OWNER, at('stoat'))).samples.map(({ values }) => values)).toEqual([
      [null],
      ['5'],
    ]);
    const overview = await new OverviewService(main.store).overview(OWNER);
    expect(overview.find(({ species }) => species.name === 'stoat')?.populations).toMatchObject([
      { traits: 1 },
    ]);

    await retract(second);
    expect(await main.exported('Pop', CURATOR, 'stoat')).toEqual([]);
    expect(await main.attributes.names(CURATOR, at('stoat'))).toEqual([]);
    await expect(main.phenotypes.get(OWNER, at('stoat'), 10001)).rejects.toMatchObject(gone(second));
    await expect(main.phenotypes.get(OWNER, at('stoat'), 10002)).rejects.toMatchObject(gone(first));
  });

  it('refuses while two owners would each need a reused trait to be confidential to them', async () => {
    const files = bundleOf(phenotypes('weight'));
    const first = await promote('otter', {}, files);
    const owners = await promote('otter', { confidential: true }, files);
    await promote('otter', { confidential: true }, files, STRANGER);
    await expect(retract(first)).rejects.toThrow('confidential submissions of different owners');

    await retract(owners);
    expect(await main.exported('Pop', OWNER, 'otter')).toHaveLength(2);
    await retract(first);
    expect(await main.exported('Pop', OWNER, 'otter')).toHaveLength(0);
    expect(await main.exported('Pop', STRANGER, 'otter')).toHaveLength(2);
  });
}

describeOnSqlite('retraction', suite);
describeOnMariaDb('retraction', [], suite);
