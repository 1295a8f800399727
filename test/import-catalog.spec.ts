import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { CatalogWrite, enrol, planEnrolment, Population } from '../modules/catalog/index.js';
import { MainStore, openSources } from '../modules/database/index.js';
import { type Finding, importCatalog } from '../modules/genenetwork/import/index.js';
import { Settings } from '../modules/settings/index.js';
import { CLASSIC_PASSWORD, createClassicDatabase, LATER_SHAPE } from './support/classic-database.js';
import { runCli } from './support/cli.js';
import { type MariaDb, MARIADB_PROGRAMS, startMariaDb } from './support/mariadb.js';
import { describeWith } from './support/programs.js';

const TABLES =
  'Species InbredSet Strain StrainXRef GeneChip Tissue Assembly Chromosome Geno GenoPosition ProbeSet'.split(
    ' ',
  );

describeWith(MARIADB_PROGRAMS, 'importing a classic catalog', () => {
  let server: MariaDb;
  let folder: string;
  let url: string;
  const stores: MainStore[] = [];
  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'greenroom-test-'));
    server = await startMariaDb();
    ({ url } = await createClassicDatabase(server));
  });
  afterAll(async () => {
    for (const store of stores) await store.onApplicationShutdown();
    await server.stop();
    await rm(folder, { recursive: true });
  });

  let installations = 0;
  async function installation(backend = 'SQLite') {
    const env = {
      GREENROOM_DATA_DIR: join(folder, String(++installations)),
      DATABASE_URL: backend === 'MariaDB' ? await server.createDatabase() : undefined,
    };
    const settings = new Settings(env);
    let opened: MainStore | undefined;
    async function store() {
      if (!opened) stores.push((opened = new MainStore(await openSources(settings, 'main', [Population]))));
      return opened;
    }
    const rows = async (sql: string) =>
      (await (await store()).reader.query<object[]>(sql)).map((row) => Object.values(row));
    async function run({
      from = url,
      dryRun = false,
      assemblies = ['mouse=GRCm38'],
      progress = (_table: string): void => undefined,
    } = {}) {
      const findings: Finding[] = [];
      const listener = {
        progress,
        findings: (more: readonly Finding[]) => Promise.resolve(void findings.push(...more)),
      };
      return { counts: await importCatalog(settings, { url: from, dryRun, assemblies }, listener), findings };
    }
    /** As a curator adds them. */
    async function addSamples(name: string, samples: string[]) {
      await (
        await store()
      ).transaction(async (transaction) => {
        const write = await CatalogWrite.open(transaction, 'mouse');
        const { record } = await write.findOrCreate(Population, { speciesId: 1 }, name);
        await enrol(
          write,
          record,
          await planEnrolment(
            transaction,
            record.key,
            samples.map((sample) => ({ name: sample })),
          ),
        );
      });
    }
    const contents = (tables = TABLES) =>
      Promise.all(
        tables.map((table) =>
          rows(`SELECT * FROM ${table} ORDER BY 1, 2${table === 'Counter' ? '' : ', 3'}`),
        ),
      );
    return { env, store, rows, run, addSamples, contents };
  }
  type Installation = Awaited<ReturnType<typeof installation>>;
  type Result = Awaited<ReturnType<Installation['run']>>;

  const MEMBERS = `SELECT s.Name, s.Symbol, s.Aliases, s.ClassicId FROM StrainXRef x
    JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId WHERE x.SpeciesId = 1 AND x.PopulationId = 1 ORDER BY x.OrderId`;

  describe.each(['SQLite', 'MariaDB'])('into %s', (backend) => {
    let own: Installation;
    let rehearsed: Result;
    let imported: Result;
    let leftByDryRun: unknown;
    beforeAll(async () => {
      own = await installation(backend);
      rehearsed = await own.run({ dryRun: true });
      const { GREENROOM_DATA_DIR, DATABASE_URL } = own.env;
      leftByDryRun = [
        existsSync(GREENROOM_DATA_DIR),
        DATABASE_URL ? await server.query('SHOW TABLES', [], DATABASE_URL) : [],
      ];
      imported = await own.run();
    });

    it('foretells the import in a dry run that does not even make the schema', () => {
      expect(leftByDryRun).toEqual([false, []]);
      expect(rehearsed).toEqual(imported);
      expect(imported.counts.probeSets).toEqual({ added: 4102, present: 0, unplaced: 2 });
    });

    it('finds the species that an installation starts with, by name or taxon', async () => {
      expect(
        await own.rows('SELECT Id, Name, ClassicId FROM Species WHERE ClassicId IS NOT NULL ORDER BY Id'),
      ).toEqual([
        [1, 'mouse', 1],
        [4, 'macaque', 7],
        [17, 'vole', 8],
      ]);
    });

    it('keeps the members’ order, aliases and classic ids', async () => {
      expect(await own.rows(MEMBERS)).toEqual([
        ['AXB2', null, '["AXB02"]', 2],
        ['Zoé', null, '[]', 3],
        ['AXB1', 'A1', '["AXB-1","old1"]', 1],
      ]);
    });

    it('reads both latin1 and UTF-8 from latin1 columns', async () => {
      expect(await own.rows('SELECT SpeciesId, Id, FullName FROM InbredSet ORDER BY 1')).toEqual([
        [1, 1, 'Famille créée'],
        [17, 1, 'Åland “ρ”'],
      ]);
      expect(
        await own.rows(
          "SELECT PlatformId, Id, Description, Mb, OtherFields FROM ProbeSet WHERE Name = 'p1_at' ORDER BY 1",
        ),
      ).toEqual([
        [1, 1, 'binds 5 µg', 3.5, '{"alias":"Gm01"}'],
        [2, 1, '5 µg of TGF-β', null, '{}'],
      ]);
    });

    it('puts a tissue under each species that studies it, and tells platforms of one name apart', async () => {
      expect(
        await own.rows('SELECT SpeciesId, Name FROM Tissue WHERE ClassicId IS NOT NULL ORDER BY 1, Id'),
      ).toEqual([
        [1, 'liver'],
        [1, 'Whisker mRNA'],
        [17, 'Whisker mRNA'],
      ]);
      expect(await own.rows('SELECT Name, ShortName FROM GeneChip ORDER BY Id')).toEqual([
        ['Made-up array', 'Made_A'],
        ['Made_B', 'Made_B'],
      ]);
    });

    it('puts each position on its assembly', async () => {
      const positions =
        await own.rows(`SELECT g.ClassicId, a.Name AS assembly, c.Name AS chr, p.Mb FROM GenoPosition p
        JOIN Geno g ON g.SpeciesId = p.SpeciesId AND g.Id = p.GenoId JOIN Assembly a ON a.SpeciesId = p.SpeciesId AND a.Id = p.AssemblyId
        JOIN Chromosome c ON c.SpeciesId = p.SpeciesId AND c.AssemblyId = a.Id AND c.Id = p.ChromosomeId ORDER BY 1, a.Id`);
      expect(positions).toEqual([
        [1, 'GRCm38', '1', 3.123456789],
        [1, 'mm8', '2', 4.5],
        [2, 'GRCm38', 'X', 0],
        [4, 'classic', '1', 9],
      ]);
    });

    it('reports every row that it could not place, and why', () => {
      const unplaced = imported.findings.filter(({ type }) => type === 'unplaced');
      expect(unplaced.map(({ table, classicId, message }) => `${table} ${classicId}: ${message}`)).toEqual(
        [
          /^Species 9: Row 8.*same name/,
          /^InbredSet 4: Its species, row 99/,
          /^InbredSet 2: Row 1.*same name/,
          /^Strain 6: Its species, row 0/,
          /^Strain 4: Row 3.*same name/,
          /^Strain 7: It has no name/,
          /^StrainXRef 5: .*species is vole/,
          /^StrainXRef 77: Its sample, row 77/,
          /^StrainXRef 1: Its population, row 2/,
          /^GeneChip 3: Its species/,
          /^Tissue 3: No study/,
          /^Geno 5: Its species/,
          /^Geno 3: .*not its position/,
          /^ProbeSet 3: Its platform, row 3/,
          /^ProbeSet 5000: Row 1.*same name/,
        ].map((pattern) => expect.stringMatching(pattern)),
      );
    });

    it('changes nothing when it is repeated, and leaves a curator’s changes', async () => {
      await (
        await own.store()
      ).transaction(async (transaction) => {
        await transaction.query(
          "UPDATE Strain SET Name = 'First', NameKey = 'first', Symbol = 'F' WHERE ClassicId = 1",
        );
        await transaction.query('UPDATE GenoPosition SET Mb = 10 WHERE Mb = 9');
      });
      const before = await own.contents();
      const { counts, findings } = await own.run();
      expect(await own.contents()).toEqual(before);
      expect(Object.values(counts).filter(({ added }) => added > 0)).toEqual([]);
      expect(findings.map(({ message }) => message)).toEqual(
        expect.arrayContaining([
          'The catalog calls it “First”.',
          'The catalog keeps its own symbol, “F”; the classic row has “A1”.',
          expect.stringContaining('at 10 Mb; the classic row has chromosome 1 at 9 Mb'),
        ]),
      );
    });
  });

  it('ends the same after an interruption', async () => {
    const [whole, broken] = [await installation(), await installation()];
    await whole.run();
    function progress(table: string) {
      if (table === 'ProbeSet') throw new Error('Stopped');
    }
    await expect(broken.run({ progress })).rejects.toThrow('Stopped');
    expect((await broken.run()).counts.probeSets).toEqual({ added: 2103, present: 1999, unplaced: 2 });
    expect(await broken.contents()).toEqual(await whole.contents());
  });

  it('takes a sample for a namesake only within a population, and rehearses that without writing', async () => {
    const own = await installation();
    await own.addSamples('AXB', ['axb1']);
    await own.addSamples('Unrelated', ['AXB2']);
    const before = await own.contents([...TABLES, 'Counter']);
    const rehearsed = await own.run({ dryRun: true });
    expect(await own.contents([...TABLES, 'Counter'])).toEqual(before);
    expect(await own.run()).toEqual(rehearsed);
    expect(await own.rows(MEMBERS)).toEqual([
      ['axb1', null, '[]', 1],
      ['Zoé', null, '[]', 3],
    ]);
    expect(rehearsed.findings).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          type: 'unplaced',
          name: 'AXB2',
          message: expect.stringContaining('in Unrelated only'),
        }),
        expect.objectContaining({
          type: 'note',
          name: 'AXB',
          message: expect.stringContaining('not the classic one'),
        }),
      ]),
    );
  });

  it('reads the later shape of the tables', async () => {
    const later = await createClassicDatabase(server);
    await later.change(`${LATER_SHAPE} UPDATE InbredSet SET Description = 'Δ 🐭' WHERE Id = 3;
      INSERT INTO Strain (Id, SpeciesId, Name) VALUES (180000, 1, 'Late'); INSERT INTO StrainXRef (InbredSetId, StrainId) VALUES (1, 180000)`);
    const own = await installation();
    await own.run({ from: later.url });
    expect(await own.rows('SELECT FullName, Description FROM InbredSet WHERE ClassicId = 3')).toEqual([
      ['Åland “ρ”', 'Δ 🐭'],
    ]);
    expect((await own.rows(MEMBERS)).at(-1)).toEqual(['Late', null, '[]', 180_000]);
  });

  it('refuses a wrong address or option before it imports, without repeating a password', async () => {
    const own = await installation();
    const { host } = new URL(url);
    const cases: [Parameters<Installation['run']>[0], RegExp][] = [
      [{ from: url.replace('s3cret', 's3cret2') }, /Access denied/],
      [{ from: url.replace('%2F', '/') }, /write \/ as %2F/],
      [{ from: `mysql://${host}/s3cret@${host}/db` }, /write \/ as %2F/],
      [{ from: server.url }, /no table Species/],
      [{ assemblies: ['GRCm38'] }, /as in mouse=GRCm38/],
      [{ assemblies: ['moose=A'] }, /“moose”.*macaque, macaque monkey, mouse and vole/],
    ];
    for (const [options, message] of cases) {
      const error = await own.run(options).catch((thrown: unknown) => thrown);
      expect(error).toMatchObject({ name: 'Refusal', message: expect.stringMatching(message) });
      expect(String(error)).not.toContain('s3cret');
    }
    expect(await own.rows('SELECT Id FROM Species WHERE ClassicId IS NOT NULL')).toEqual([]);
  });

  it('runs from a terminal, with progress and a report in words or JSON', async () => {
    const { env } = await installation();
    const bare = url.replace(/:made[^@]+/, '');
    const dry = await runCli(['import-catalog', bare, '--dry-run', '--json'], {
      env: { ...env, MYSQL_PWD: CLASSIC_PASSWORD },
    });
    expect(JSON.parse(dry.stdout)).toMatchObject({
      dryRun: true,
      counts: { samples: { added: 4, unplaced: 3 } },
    });
    const { code, stdout, stderr } = await runCli(['import-catalog', url, '--assembly', 'mouse=GRCm38'], {
      env,
    });
    expect(code).toBe(1);
    expect(stderr).toContain('ProbeSet: 4,104 of 4,104 rows');
    expect(stdout).toContain(
      'Not placed: Strain 6 “Stray”. Its species, row 0 of Species, is missing or was not placed.',
    );
    expect(stdout).toMatch(/probe sets +4,102 +0 +2\n/);
    expect(stdout + stderr).not.toContain('s3cret');
  });
});
