import { setTimeout as sleep } from 'node:timers/promises';
import type { Columns, Ordering } from '../modules/workbench/grid/grid-model.js';
import { seededRandom } from '../test/support/made-up.js';
import { type DataSet, probeSetName, type Size, type Variant } from './data.js';
import { medians, quantile, secondsOf } from './measure.js';
import { bodyOf, type Site, type Submission } from './site.js';
import type { Bench, Step } from './step.js';
import { printErrors, printRatio } from './table.js';

const ROUNDS = 21;
const MOST_AT_LARGE_SIZE = 1.5;
const MOST_WHILE_BUSY = 3;
const LOAD = { users: 20, pagesEach: 20, meanPauseMs: 500, seconds: 8 };

type Visit = (site: Site, id: number, set: DataSet, round: number) => Promise<number>;

function page(path: string): Visit {
  return ({ submitter }, id) =>
    secondsOf(async () => bodyOf(await submitter.get(`/submissions/${id}${path}`)));
}

/** What a browser asks for to show the grid, scrolled further down in each round. */
const gridPage: Visit = ({ submitter }, id, { features }, round) =>
  secondsOf(async () => {
    const api = `/api/v1/submissions/${id}/grid`;
    bodyOf(await submitter.get(`/submissions/${id}/data`));
    const { columns } = bodyOf(await submitter.get(`${api}/columns?sheet=values`)) as Columns;
    const { ids } = bodyOf(await submitter.get(`${api}/rows?sheet=values`)) as Ordering;
    const first = (ids.flat()[0] ?? NaN) + Math.floor(((features - 40) * round) / ROUNDS);
    const rows = Array.from({ length: 40 }, (_, at) => first + at);
    const keys = columns.slice(0, 40).map(({ key }) => key);
    bodyOf(await submitter.post(`${api}/cells`, { sheet: 'values', rows, columns: keys }));
  });

const singleCellFix: Visit = async (site, id, { features, samples }, round) => {
  const trait = probeSetName(Math.floor((features * round) / ROUNDS));
  const fixes = [{ type: 'set-value', trait, sample: samples[round], value: 8.0625 }];
  const input = { revision: await site.revisionOf(id), fixes };
  return secondsOf(async () => {
    const { job } = bodyOf(await site.submitter.post(`/api/v1/submissions/${id}/fixes`, input)) as Submission;
    if (job) await site.submitter.waitForJob(job.id);
  });
};

async function compareSizes(bench: Bench, step: string, visit: Visit, variant?: Variant): Promise<void> {
  const site = await bench.site();
  const at = async (size: Size): Promise<(round: number) => Promise<number>> => {
    const set = bench.data.expression(size, variant);
    const { id } = await site.staged(set);
    return (round) => visit(site, id, set, round);
  };
  const { usual, large } = await medians(ROUNDS, { usual: await at('usual'), large: await at('large') });
  printRatio(
    `${step}: large${variant?.wrong ? ', every cell wrong' : ''}`,
    large,
    ['usual size', usual],
    MOST_AT_LARGE_SIZE,
  );
}

export const pages: Step = async (bench) => {
  for (const variant of [undefined, { wrong: true, transposed: true }]) {
    await compareSizes(bench, 'Grid page', gridPage, variant);
    await compareSizes(bench, 'Issue page', page(''), variant);
    if (variant) await compareSizes(bench, 'Page of one issue', page('/issues/value.not-numeric'), variant);
    await compareSizes(bench, 'Single-cell fix', singleCellFix, variant);
  }
};

/** Users who each open a page and pause, until their pages or the time are used up, or `isOver` says so. */
async function browse(
  { submitter }: Site,
  id: number,
  isOver: () => boolean = () => false,
): Promise<{ p95: number; errors: number; requests: number }> {
  const paths = ['/submissions', `/submissions/${id}`, `/submissions/${id}/data`, `/submissions/${id}/files`];
  const deadline = performance.now() + LOAD.seconds * 1000;
  const times: number[] = [];
  let errors = 0;
  async function user(number: number): Promise<void> {
    const random = seededRandom(number);
    for (let opened = 0; opened < LOAD.pagesEach; opened++) {
      await sleep(2 * LOAD.meanPauseMs * random());
      if (isOver() || performance.now() > deadline) return;
      const path = paths[(number + opened) % paths.length] ?? '';
      times.push(
        await secondsOf(() =>
          submitter
            .get(path)
            .then(bodyOf)
            .catch(() => errors++),
        ),
      );
    }
  }
  await Promise.all(Array.from({ length: LOAD.users }, (_, number) => user(number)));
  return { p95: quantile(times, 0.95), errors, requests: times.length };
}

/** The job is a staging of its own, so that the load does not fall on a figure of another step. */
export const latency: Step = async ({ data, site: started }) => {
  const site = await started();
  const large = data.expression('large');
  const { id } = await site.staged(data.expression('usual'));
  const warm = performance.now() + 2000;
  await browse(site, id, () => performance.now() > warm);
  const idle = await browse(site, id);

  let ended = false;
  let load: ReturnType<typeof browse> | undefined;
  const onQueued = (): void => void (load = browse(site, id, () => ended));
  await site.stage(large, { onQueued }).finally(() => (ended = true));
  const busy = await load;
  if (!busy?.requests) throw new Error('The job ended before any page was opened. Use a larger scale.');
  const step = `${LOAD.users} users, during large staging`;
  printRatio(`Page latency: p95, ${step}`, busy.p95, ['idle server', idle.p95], MOST_WHILE_BUSY);
  printErrors(`Page errors: ${step}`, busy.errors, busy.requests);
};
