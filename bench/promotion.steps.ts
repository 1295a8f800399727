import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createConnection, type ResultSetHeader, type RowDataPacket } from 'mysql2/promise';
import { atBothSizes } from './job.steps.js';
import { secondsOf } from './measure.js';
import type { Bench, Step } from './step.js';
import { printMemory, printRatio } from './table.js';

const MOST_OVER_LOAD_DATA = 1.5;
const MOST_WHEN_FULL = 1.3;

/**
 * Takes the rows of the table's only dataset out into a file, and times one statement that puts them back.
 * As in a promotion, the file has only the columns that differ from row to row.
 */
async function bareLoad(bench: Bench, table: string, feature: string): Promise<number> {
  const file = join(bench.data.folder, `${table}.tsv`);
  const columns = [feature, 'StrainId', 'value'];
  const connection = await createConnection({
    uri: (await bench.site()).mariadb.url,
    infileStreamFactory: () => createReadStream(file),
  });
  try {
    const [[first]] = await connection.query<RowDataPacket[]>(`SELECT * FROM ${table} LIMIT 1`);
    const key = Object.entries(first ?? {})
      .filter(([column]) => column.endsWith('Id') && !columns.includes(column))
      .map(([column, id]) => `${column} = ${Number(id)}`);
    const [taken] = await connection.query<ResultSetHeader>(
      `SELECT ${columns.join(', ')} FROM ${table} ORDER BY ${feature}, StrainId INTO OUTFILE ?`,
      [file],
    );
    await connection.query(`TRUNCATE TABLE ${table}`);
    return await secondsOf(async () => {
      const [loaded] = await connection.query<ResultSetHeader>(
        `LOAD DATA LOCAL INFILE 'rows' INTO TABLE ${table} CHARACTER SET binary (${columns.join(', ')}) SET ${key.join(', ')}`,
      );
      if (loaded.affectedRows !== taken.affectedRows || loaded.warningStatus > 0)
        throw new Error(`The bare load did not put the same rows back: ${loaded.info}`);
    });
  } finally {
    await connection.end();
    await rm(file, { force: true });
  }
}

/** The first promotion of a run, which is into an empty database. */
async function intoEmpty({ data, site: started }: Bench): Promise<number> {
  const site = await started();
  return (await site.promoted(await site.staged(data.expression('usual')))).seconds;
}

export const promotion: Step = async (bench) => {
  const seconds = await intoEmpty(bench);
  const bare = await bareLoad(bench, 'ProbeSetData', 'ProbeSetId');
  printRatio('Promotion: usual', seconds, ['bare LOAD DATA LOCAL', bare], MOST_OVER_LOAD_DATA);
};

export const batchedInserts: Step = async (bench) => {
  const site = await bench.site();
  const withLoadData = await intoEmpty(bench);
  const staged = await site.stage(bench.data.expression('usual'));
  await site.mariadb.query('SET GLOBAL local_infile = OFF');
  const cost = await site.promoted(staged).finally(() => site.mariadb.query('SET GLOBAL local_infile = ON'));
  printRatio('Promotion by batched inserts: usual', cost.seconds, ['with LOAD DATA LOCAL', withLoadData]);
  printMemory('promotion by batched inserts, usual', cost);
};

export const largePromotion: Step = async (bench) => {
  const site = await bench.site();
  await atBothSizes(bench, 'promotion', async (set) => site.promoted(await site.staged(set)));
  // The mouse came with the installation, so its rows go in front of all others, and not on the table's end.
  const { seconds } = await site.promoted(await site.stage(bench.data.expression('usual'), 'mouse'));
  printRatio(
    'Promotion: usual, beside the large set',
    seconds,
    ['empty database', await intoEmpty(bench)],
    MOST_WHEN_FULL,
  );
};

export const genotypePromotion: Step = async (bench) => {
  const site = await bench.site();
  await intoEmpty(bench);
  const cost = await site.promoted(await site.staged(bench.data.genotypes({ transposed: true })));
  const bare = await bareLoad(bench, 'GenoData', 'GenoId');
  printRatio('Promotion: genotypes', cost.seconds, ['bare LOAD DATA LOCAL', bare], MOST_OVER_LOAD_DATA);
  printMemory('promotion, genotypes', cost);
};

export const retraction: Step = async (bench) => {
  const site = await bench.site();
  await atBothSizes(bench, 'retraction', async (set) => {
    const staged = await site.staged(set);
    await site.promoted(staged);
    return site.job(site.curator, staged.id, 'retract', { reason: 'The data is made up.' });
  });
};
