import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { TextWriter, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js';
import { CURATOR, MainDatabase } from './promotion/main-database.js';
import { type Client, describeOnEachBackend, type Greenroom, startGreenroom } from './support/greenroom.js';
import { madeUpExpression, madeUpProbeSets, sampleNames } from './support/made-up.js';
import { describeWithPublicData, publicData } from './support/public-data.js';
import { type Files, promote, takeSuggestions, upload } from './support/submissions.js';

const FULL_SIZE = process.env.GREENROOM_FULL_SIZE === '1';
const EXPRESSION_SIZE = FULL_SIZE ? { probeSets: 45_000, samples: 100 } : { probeSets: 2000, samples: 50 };
const PATIENCE_MS = 1_200_000;

/** A table of a published bundle, read without the product's own readers. None of them quotes a cell. */
async function original(zip: Buffer, name: string) {
  const entries = await new ZipReader(new Uint8ArrayReader(new Uint8Array(zip)), {
    useWebWorkers: false,
  }).getEntries();
  const entry = entries.find(({ filename }) => filename === name);
  if (!entry || entry.directory) throw new Error(`The bundle has no ${name}.`);
  const lines = (await entry.getData(new TextWriter())).split(/\r?\n/);
  return lines.filter((line) => line !== '' && !line.startsWith('#')).map((line) => line.split(','));
}

function transposed(table: string[][]) {
  return table[0]!.map((_, column) => table.map((row) => row[column]!));
}

/** The first four cells of each line that the export of a table of features by samples must have. */
function* linesOf([header, ...rows]: string[][], read: (text: string) => number | undefined) {
  for (const row of rows) {
    for (let at = 1; at < row.length; at++) {
      if (row[at] !== 'NA' && row[at] !== '-') yield `${row[0]}\t${header![at]}\t${read(row[at]!)}\t`;
    }
  }
}

describeOnEachBackend('every kind of data, from upload to export', (backend) => {
  let app: Greenroom;
  let submitter: Client;
  let curator: Client;
  beforeAll(async () => {
    app = await startGreenroom({ backend });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
  });
  afterAll(() => app.stop());

  async function promoted(files: Files, fields: Record<string, string>) {
    const submission = await upload(submitter, files, { species: 'mouse', ...fields });
    await takeSuggestions(submitter, submission);
    expect(await promote(submitter, curator, submission)).toMatchObject({ state: 'promoted' });
    return (await submitter.get(`/submissions/${submission.id}/promoted`)).text;
  }

  /** Compares line by line, because an export can be hundreds of megabytes. */
  async function expectExport(path: string, expected: Iterator<string>, count?: number) {
    const response = await fetch(`${app.url}/api/v1/species/mouse/populations/${path}/export?format=tidy`, {
      headers: { Authorization: `Bearer ${submitter.token}` },
    });
    expect(response.status).toBe(200);
    let compared = -1;
    for await (const line of createInterface({ input: Readable.fromWeb(response.body as any) })) {
      const wanted = ++compared === 0 ? 'trait\tsample\tvalue\tse' : expected.next().value;
      if (!line.startsWith(`${wanted}\t`)) expect(line).toBe(wanted);
    }
    expect(expected.next().done).toBe(true);
    expect(compared).toBe(count ?? Math.max(1, compared));
  }

  it(
    'reads back every average and standard error of a made-up expression set',
    async () => {
      const target = {
        platform: 'Chip',
        tissue: 'Liver',
        study: 'Diet',
        dataset: 'Liver RMA',
        scale: 'log2',
      };
      const page = await promoted(madeUpExpression(EXPRESSION_SIZE), {
        kind: 'expression',
        population: 'Made',
        assembly: 'mm10',
        ...target,
      });
      expect(page).toContain('mouse/Chip/Made/Diet/Liver RMA');

      const samples = sampleNames(EXPRESSION_SIZE.samples);
      function* lines() {
        for (const { name, values, errors } of madeUpProbeSets(EXPRESSION_SIZE)) {
          for (const [at, value] of values.entries()) {
            if (value !== 'NA') yield `${name}\t${samples[at]}\t${Number(value)}\t${Number(errors[at])}`;
          }
        }
      }
      await expectExport('Made/expression/Liver%20RMA', lines());
      const second = await submitter.get('/data/mouse/Made/expression/Liver%20RMA?after=50');
      expect(second.text).toContain('Liver RMA/1400051_at');
      expect(second.text).not.toContain('1400050_at');
    },
    PATIENCE_MS,
  );

  describeWithPublicData('published crosses', () => {
    // It takes most of a minute, so SQLite has its turn only at full size.
    if (backend === 'mariadb' || FULL_SIZE) {
      it(
        'reads back every call and value of the BXD bundle',
        async () => {
          const zip = readFileSync(publicData('bxd.zip'));
          const page = await promoted(
            { 'bxd.zip': zip },
            { kind: 'cross', population: 'BXD', assembly: 'mm10' },
          );
          expect(page).toContain('mouse/BXD/BXDGeno');

          const calls = linesOf(await original(zip, 'bxd_geno.csv'), (code) => ({ B: -1, H: 0, D: 1 })[code]);
          await expectExport('BXD/genotypes/BXDGeno', calls, 1_449_360);
          await expectExport(
            'BXD/phenotypes',
            linesOf(transposed(await original(zip, 'bxd_pheno.csv')), Number),
            212_415,
          );
        },
        PATIENCE_MS,
      );
    }

    it(
      'reads back every call, value, founder and position of the Diversity Outbred bundle',
      async () => {
        const zip = readFileSync(publicData('DOex.zip'));
        await promoted({ 'DOex.zip': zip }, { kind: 'cross', population: 'DO' });

        const callOf = (code: string) => ({ A: -1, H: 0, B: 1 })[code];
        await expectExport(
          'DO/genotypes/DOGeno',
          linesOf(transposed(await original(zip, 'DOex_geno.csv')), callOf),
          82_281,
        );
        await expectExport(
          'DO/phenotypes',
          linesOf(transposed(await original(zip, 'DOex_pheno.csv')), Number),
          261,
        );

        const main = new MainDatabase();
        await main.open({ env: app.env });
        const matrix = await main.datasets.open(CURATOR, 'genotypes', {
          species: 'mouse',
          population: 'DO',
          dataset: 'DOGeno',
        });
        const stored = [];
        for await (const { feature, founders } of matrix.rows()) {
          stored.push([
            feature.name,
            feature.fields.chr,
            Number(feature.fields.cm),
            Number(feature.fields.mb),
            ...founders,
          ]);
        }
        await main.close();
        const [founders, gmap, pmap] = await Promise.all(
          ['foundergeno', 'gmap', 'pmap'].map(async (name) =>
            (await original(zip, `DOex_${name}.csv`)).slice(1),
          ),
        );
        expect(stored).toEqual(
          founders!.map(([name, ...codes], at) => [
            name,
            gmap![at]![1],
            Number(gmap![at]![2]),
            Number(pmap![at]![2]),
            ...codes.map((code) => callOf(code) ?? NaN),
          ]),
        );
      },
      PATIENCE_MS,
    );
  });
});
