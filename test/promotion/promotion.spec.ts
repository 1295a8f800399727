import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { CatalogWrite, Population } from '../../modules/catalog/index.js';
import { checkAll, traitFingerprint } from '../../modules/checks/index.js';
import { PromotionPlanService } from '../../modules/promotion/index.js';
import { bulkValuesOf } from '../../modules/promotion/values/bulk-values.js';
import {
  CURATOR,
  describeOnMariaDb,
  describeOnSqlite,
  type MainDatabase,
  OWNER,
  type Staged,
  STRANGER,
} from './main-database.js';

const AWKWARD = [
  0,
  0.1 + 0.2,
  1 / 3,
  -1e-7,
  1e21,
  123456789012345680000,
  2 ** 53 + 2,
  2 ** 53 / 1000,
  0.000001234567890123456,
  1e23,
  5e-324,
  2 ** -1022 - Number.MIN_VALUE,
  Number.MAX_VALUE,
  -Number.MAX_VALUE,
  1 + Number.EPSILON,
  ...fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { numRuns: 700, seed: 1 }),
  ...fc
    .sample(fc.integer({ min: 1 }), { numRuns: 700, seed: 2 })
    .map((whole) => Math.sqrt(whole) * 10 ** ((whole % 30) - 12)),
].map((number) => number + 0);

const weights = (prefix: string, changes = {}): Staged => ({
  samples: [`${prefix}1`, `${prefix}2`],
  traits: [{ name: 'weight', value: [20.5, 22], ...changes }],
});

async function knownOf(main: MainDatabase, population: string, ownerId: number) {
  const known = [];
  const view = await main.views.view(
    { kind: 'phenotypes', species: 'mouse', population, confidential: false },
    ownerId,
  );
  for await (const batch of view.known) known.push(...batch.filter(({ axis }) => axis === 'trait'));
  return known;
}

function promotionSuite(main: MainDatabase) {
  async function expectRefused(promote: () => Promise<unknown>, message: RegExp) {
    const before = await main.sizes();
    await expect(promote()).rejects.toMatchObject({
      name: 'Refusal',
      message: expect.stringMatching(message),
    });
    expect(await main.sizes()).toEqual(before);
  }

  it('copies values, errors, sizes and metadata into a new species and population', async () => {
    const description = "Liver: 5 µg 🧬 'a' \\ \t\n?";
    const { promote, request } = main.submission(
      { species: 'Vole', population: 'A/B' },
      {
        samples: ['V1', { name: 'V2', fields: new Map([['aliases', 'x; y']]) }, { name: 'F', founder: true }],
        traits: [
          {
            name: 'Weight',
            value: [0, 3],
            se: [0.5],
            n: [null, 4],
            fields: { description, pubmedid: 'PMID: 77', lab: 'B' },
          },
          { name: 'described only', value: [], inData: false },
          { name: 'length', value: [null, -2] },
          { name: 'tail', value: [] },
        ],
      },
    );
    const before = await main.views.stamp(request.target);

    expect(await promote()).toMatchObject({
      revision: 1,
      ownerId: OWNER.id,
      approverId: CURATOR.id,
      firstTraitNumber: 10001,
      lastTraitNumber: 10003,
      contentHash: expect.stringMatching(/^[0-9a-f]{64}$/),
      counts: {
        Species: 1,
        Strain: 2,
        Publication: 2,
        Phenotype: 3,
        PublishData: 3,
        PublishSE: 1,
        NStrain: 1,
      },
    });
    expect(await main.exported('a/b', OWNER, 'vole')).toEqual([
      { trait: 'Weight', sample: 'V1', value: 0, se: 0.5, id: 'Vole/A%2FB/A%2FBPublish/10001' },
      { trait: 'Weight', sample: 'V2', value: 3, n: 4, id: 'Vole/A%2FB/A%2FBPublish/10001' },
      { trait: 'length', sample: 'V2', value: -2, id: 'Vole/A%2FB/A%2FBPublish/10002' },
    ]);
    expect(await main.phenotypes.get(OWNER, request.target, 10001)).toMatchObject({
      trait: { description, units: 'g', mean: 1.5, pubMedId: 77 },
      otherFields: [['lab', 'B']],
    });
    const { facts } = await main.views.view(request.target, OWNER.id);
    expect(facts.members).toEqual([
      { name: 'V1', aliases: [] },
      { name: 'V2', aliases: ['x', 'y'] },
    ]);
    expect(facts.stamp).not.toBe(before);
  });

  it('plans the rows that it then adds, and names what is new to the catalog', async () => {
    const plans = new PromotionPlanService(main.store);
    const cited = { value: [1, 2], se: [0.1], n: [3, 3], fields: { pubmedid: '555' } };
    const traits = [
      { name: 'a', ...cited },
      { name: 'b', ...cited },
      { name: 'c', value: [5] },
    ];
    const { staging, request, promote } = main.submission(
      { species: 'hamster', population: 'Plan' },
      { samples: ['H1', 'H2'], traits },
    );
    checkAll(staging);

    const { tables, newRecords } = await plans.plan(staging, request.target);
    expect(newRecords.map(({ type, names }) => [type, ...names])).toEqual([
      ['species', 'hamster'],
      ['population', 'Plan'],
      ['sample', 'H1', 'H2'],
    ]);
    expect((await promote()).counts).toEqual(
      Object.fromEntries(tables.map(({ table, rows }) => [table, rows])),
    );
    expect((await plans.plan(staging, request.target)).newRecords).toEqual([]);
  });

  it('keeps every double bit for bit', async () => {
    const samples = AWKWARD.map((_, at) => `D${at}`);
    await main
      .submission({ population: 'Doubles' }, { samples, traits: [{ name: 'x', value: AWKWARD }] })
      .promote();
    expect((await main.exported('Doubles')).map(({ value }) => value)).toEqual(AWKWARD);
  });

  it('matches samples by name, whatever their order and case', async () => {
    await main.catalog.addPopulation('mouse', { name: 'Order' });
    await main.catalog.addSamples({ species: 'mouse', population: 'Order' }, [
      { name: 'Ö2' },
      { name: 'Ö1' },
    ]);
    await main.submission({ population: 'Order' }, weights('ö')).promote();
    expect(await main.exported('Order')).toMatchObject([
      { sample: 'Ö2', value: 22 },
      { sample: 'Ö1', value: 20.5 },
    ]);
  });

  it('numbers traits across batches, around those that it reuses', async () => {
    const traits = Array.from({ length: 1100 }, (_, at) => ({ name: `t${at}`, value: [at + 0.5] }));
    await main.submission({ population: 'Many' }, { samples: ['M1'], traits: [traits[700]!] }).promote();
    const receipt = await main.submission({ population: 'Many' }, { samples: ['M1'], traits }).promote();

    expect(receipt.counts).toMatchObject({ Phenotype: 1099, PublishReuse: 1 });
    const inOrder = [traits[700]!, ...traits.toSpliced(700, 1)];
    expect(await main.exported('Many')).toEqual(
      inOrder.map(({ name, value }, at) => ({
        trait: name,
        sample: 'M1',
        value: value[0],
        id: `mouse/Many/ManyPublish/${10001 + at}`,
      })),
    );
    const first = await main.phenotypes.listPromoted(OWNER, receipt, '', {});
    const second = await main.phenotypes.listPromoted(OWNER, receipt, '', first.next!);
    expect([first.total, first.previous, second.traits[0]!.number]).toEqual([1100, undefined, 10051]);
    expect((await main.phenotypes.listPromoted(OWNER, receipt, '', second.previous!)).traits).toEqual(
      first.traits,
    );
    const found = (search: string) =>
      main.phenotypes.list(OWNER, { species: 'mouse', population: 'Many' }, search, {});
    expect([
      (await found('T109 about')).total,
      (await found('10001')).total,
      (await found('%')).total,
    ]).toEqual([11, 1, 0]);
  });

  it('promotes once when its job is delivered twice', async () => {
    const { promote } = main.submission({ population: 'Twice' }, weights('T'));
    const [first, second] = await Promise.all([promote(), promote()]);
    expect(second).toEqual(first);
    expect(await promote({ jobId: 999 })).toEqual(first);
    expect(await main.exported('Twice')).toHaveLength(2);
  });

  it('gives simultaneous promotions their own ids and shared samples and publications', async () => {
    const receipts = await Promise.all(
      Array.from({ length: 8 }, (_, at) =>
        main
          .submission(
            { species: at % 2 ? 'rat' : 'shrew', population: 'Race' },
            {
              samples: ['shared', `own${at}`],
              traits: [{ name: `t${at}`, value: [at, at], fields: { pubmedid: '4242' } }],
            },
          )
          .promote(),
      ),
    );
    const total = (table: string) => receipts.reduce((sum, { counts }) => sum + (counts[table] ?? 0), 0);
    expect(['Species', 'InbredSet', 'Strain', 'Publication'].map(total)).toEqual([1, 2, 10, 1]);
    const numbers = receipts.map(({ firstTraitNumber }) => firstTraitNumber).sort();
    expect(numbers).toEqual([10001, 10001, 10002, 10002, 10003, 10003, 10004, 10004]);
  });

  it('never merges a sample of another population unless it is the same individual', async () => {
    await main.submission({ population: 'Iron' }, weights('I')).promote();
    await expectRefused(
      main.submission({ population: 'Zinc' }, weights('I')).promote,
      /now has “I1” \(in Iron\)/,
    );

    const samples = ['I1', 'I2'].map((name) => ({ name, proposal: 'same-individual' as const }));
    const { counts } = await main.submission({ population: 'Zinc' }, { ...weights('I'), samples }).promote();
    expect([counts.Strain, counts.StrainXRef]).toEqual([undefined, 2]);
  });

  it('refuses to reuse a trait when that would lose units or errors', async () => {
    const again = (changes: object) => main.submission({ population: 'Same' }, weights('S', changes)).promote;
    await again({})();
    await expectRefused(again({ fields: { units: 'kg' } }), /trait 10001.*other units/);
    await expectRefused(again({ se: [0.1] }), /trait 10001.*other standard errors/);
    expect((await again({})()).counts).toEqual({ PublishReuse: 1 });
    expect((await again({ value: [1, 2] })()).firstTraitNumber).toBe(10002);
  });

  it('keeps a confidential trait from everyone but its owner and curators', async () => {
    const target = { species: 'mouse', population: 'Secret' };
    await main.submission({ ...target, confidential: true }, weights('C')).promote();

    const fingerprint = traitFingerprint('About weight', [
      ['C1', 20.5],
      ['C2', 22],
    ]);
    expect(await knownOf(main, 'Secret', OWNER.id)).toEqual([
      { axis: 'trait', name: 'weight', promoted: { number: 10001, fingerprint } },
    ]);
    expect(await knownOf(main, 'Secret', STRANGER.id)).toEqual([]);
    for (const [actor, rows] of [
      [OWNER, 2],
      [CURATOR, 2],
      [STRANGER, 0],
    ] as const) {
      expect(await main.exported('Secret', actor)).toHaveLength(rows);
    }
    expect((await main.phenotypes.list(STRANGER, target, 'weight', {})).total).toBe(0);
    await expect(main.phenotypes.get(STRANGER, target, 10001)).rejects.toMatchObject({ reason: 'absent' });
    expect((await main.submission(target, weights('C'), STRANGER.id).promote()).firstTraitNumber).toBe(10002);
  });

  it.each([
    ['an unread cell', weights('U', { value: [1, 'n/a'] }), /“weight” has “n\/a” for “U2”/],
    ['an unread error', weights('U', { se: ['?'] }), /“weight” has “\?” for “U1”/],
    ['a malformed PubMed id', weights('U', { fields: { pubmedid: 'soon' } }), /not a PubMed id/],
    ['a value without a sample', weights('U', { value: [1, 2, 3] }), /not being promoted/],
    ['two samples of one name', { ...weights('U'), samples: ['U1', 'u1'] }, /same name/],
  ])('refuses %s and leaves nothing behind', async (_, staged, message) => {
    await expectRefused(
      main.submission({ species: 'lemming', population: 'Unfit' }, staged).promote,
      message,
    );
  });

  it('refuses a revision other than the approved one', async () => {
    const { promote } = main.submission({ population: 'Stale' }, weights('R'));
    await expectRefused(
      () => promote({ revision: 2 }),
      /Revision 2 was approved, but the staged data is revision 1/,
    );
  });

  it.each([
    ['PublishData', 'value', 'NEW.value + 1e-13', /“weight” for “B1” is 20\.5000000000001 instead of 20\.5/],
    ['Phenotype', 'Units', "'kg'", /the units of row 1 is “kg” instead of “g”/],
  ])('rolls back when %s gives back something else', async (table, column, bent, message) => {
    await main.change(
      main.server
        ? `CREATE TRIGGER bend BEFORE INSERT ON ${table} FOR EACH ROW SET NEW.${column} = ${bent}`
        : `CREATE TRIGGER bend AFTER INSERT ON ${table} BEGIN UPDATE ${table} SET ${column} = ${bent} WHERE ${column} = NEW.${column}; END`,
    );
    try {
      await expectRefused(main.submission({ population: 'Bent' }, weights('B')).promote, message);
    } finally {
      await main.change('DROP TRIGGER bend');
    }
  });

  it('fails on a row that the database would skip, and leaves foreign keys checked', async () => {
    const { speciesId, populationId } = await main.submission({ population: 'Skip' }, weights('K')).promote();
    const dataset = { speciesId, populationId, publishFreezeId: 1 };
    const sample = { id: 9999, stagedId: 0, name: 'a' };
    await main.store.transaction(async (transaction) => {
      const bulk = await bulkValuesOf(transaction);
      const write = async () =>
        bulk.write(
          { name: 'PublishSE', dataset, columns: ['PublishXRefId', 'StrainId', 'error'] },
          { features: [{ id: 10001, name: 'x', numbers: Float64Array.of(1) }], samples: [sample] },
        );
      await write();
      // SQLite's error class belongs to whichever spec loaded it first, so `toThrow` may not recognise it.
      await expect(write()).rejects.toMatchObject({ message: expect.stringMatching(/duplicate|unique/i) });
      await expect(
        transaction.query('INSERT INTO PublishSE VALUES (1, 9999, 1, 1, 1, 1)'),
      ).rejects.toMatchObject({
        message: expect.stringMatching(/foreign key/i),
      });
      await transaction.query('DELETE FROM PublishSE WHERE StrainId = 9999');
    });
  });

  it('settles a job only after its commit in flight', async () => {
    const { promote, request } = main.submission({ population: 'Flight' }, weights('F'));
    let settled: Promise<boolean> | undefined;
    await promote({
      progress: (fraction) => void (fraction > 0 && (settled ??= main.promotions.settle(request))),
    });
    expect(await settled).toBe(true);
  });

  it('never lets a job commit once it has been settled as failed', async () => {
    const { promote, request } = main.submission({ population: 'Late' }, weights('L'));
    expect(await main.promotions.settle(request)).toBe(false);
    await expectRefused(promote, /called off/);
    expect((await promote({ jobId: 1000 })).counts.PublishData).toBe(2);
  });

  it('checks against what another writer commits while it waits', async () => {
    const { promote } = main.submission({ population: 'Waiting' }, weights('W'));
    let promoting: ReturnType<typeof promote> | undefined;
    await main.store.transaction(async (transaction) => {
      const write = await CatalogWrite.open(transaction, 'mouse');
      promoting = promote();
      await write.findOrCreate(Population, { speciesId: 1 }, 'Waiting');
    });
    expect((await promoting!).counts).not.toHaveProperty('InbredSet');
  });
}

describeOnSqlite('promotion', promotionSuite);

for (const [localInfile, isolation] of [
  ['ON', 'ON'],
  ['OFF', 'OFF'],
]) {
  const args = [`--local-infile=${localInfile}`, `--loose-innodb-snapshot-isolation=${isolation}`];
  describeOnMariaDb('promotion', args, (main) => {
    promotionSuite(main);

    it('loads values in bulk exactly where the server allows it', async () => {
      const inserted = async () =>
        Number((await main.query("SHOW GLOBAL STATUS LIKE 'Com_insert'"))[0].Value);
      const cost = async (name: string, changes: object) => {
        const before = await inserted();
        await main.submission({ population: name }, weights(name, changes)).promote();
        return (await inserted()) - before;
      };
      expect((await cost('With', { se: [1] })) - (await cost('Without', {}))).toBe(
        localInfile === 'ON' ? 0 : 1,
      );
    });
  });
}
