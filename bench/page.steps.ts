import { setTimeout as sleep } from 'node:timers/promises';
import type { Columns, Ordering } from '../modules/workbench/grid/grid-model.js';
import { seededRandom } from '../test/support/made-up.js';
import { type DataSet, probeSetName, type Size, type Variant } from './data.js';
import { medians, quantile, secondsOf, withPeak } from './measure.js';
import { bodyOf, type Site, type Submission } from './site.js';
import type { Bench, Step } from './step.js';
import { printErrors, printMemory, printRatio } from './table.js';

const ROUNDS = 21;
const MOST_AT_LARGE_SIZE = 1.5;
const MOST_WHILE_BUSY = 3;
const LOAD = { users: 20, pagesEach: 20, meanPauseMs: 1000, seconds: 10 };

interface Latency {
  p95: number;
  errors: number;
  requests: number;
}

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
): Promise<Latency> {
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

function printLatency(work: string, busy: Latency, idle: Latency): void {
  if (busy.requests === 0) throw new Error(`No page was opened during ${work}. Use a larger scale.`);
  const step = `${LOAD.users} users, during ${work}`;
  printRatio(`Page latency: p95, ${step}`, busy.p95, ['idle server', idle.p95], MOST_WHILE_BUSY);
  printErrors(`Page errors: ${step}`, busy.errors, busy.requests);
}

/** The job is its own, so that the load falls on no other figure, and is cancelled when the load ends. */
export const latency: Step = async ({ data, site: started }) => {
  const site = await started();
  const large = data.expression('large');
  const { id } = await site.staged(data.expression('usual'));
  const warm = performance.now() + 2000;
  await browse(site, id, () => performance.now() > warm);
  const idle = await browse(site, id);

  const { job } = await site.upload(large);
  if (!job) throw new Error('The upload started no job.');
  let ended = false;
  const ending = site.submitter.waitForJob(job.id).finally(() => (ended = true));
  const [busy] = await Promise.all([
    browse(site, id, () => ended).finally(() => site.submitter.post(`/api/v1/jobs/${job.id}/cancel`)),
    ending,
  ]);
  printLatency('large staging', busy, idle);
};

/** An export is no job: the server itself streams it, between the pages of other users. */
export const largeExport: Step = async ({ data, site: started }) => {
  const site = await started();
  const { url, token } = site.submitter;
  const [usual, large] = [
    await site.staged(data.expression('usual')),
    await site.staged(data.expression('large')),
  ];
  const idle = await browse(site, usual.id);
  let ended = false;
  async function download(): Promise<void> {
    const { ok, status, body } = await fetch(`${url}/api/v1/submissions/${large.id}/export?format=tidy`, {
      headers: { Authorization: `Bearer ${token}` },
    });
    if (!ok) throw new Error(`The export was answered with ${status}.`);
    await body?.pipeTo(new WritableStream());
  }
  const [[busy], megabytes] = await withPeak(
    () => [site.serverPid],
    () => Promise.all([browse(site, usual.id, () => ended), download().finally(() => (ended = true))]),
  );
  printLatency('a large export', busy, idle);
  printMemory('the server, up to the end of a large export', { megabytes });
};
