import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useProgramWith } from '../support/extended-program.js';
import type { Client, Greenroom } from '../support/greenroom.js';
import { workflowSql } from '../support/sql.js';
import { until } from '../support/until.js';
import type { Probe } from './probe.js';

/** Gives the setting that starts the product with probe.ts in it. */
export function useProbe() {
  return useProgramWith(join(import.meta.dirname, 'probe.ts'));
}

/** An orphan that has died stays a zombie where nothing reaps it, as in some containers. */
export function isAlive(pid: number) {
  try {
    if (process.platform === 'linux') return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}

export async function startProbe(
  app: Greenroom,
  owner: Client,
  probe: Omit<Probe, 'trace'> = {},
  request = {},
) {
  const trace = join(app.dataDir, randomUUID());
  writeFileSync(trace, '');
  const reply = await owner.post('/api/v1/probes', {
    name: 'probe',
    payload: { ...probe, trace },
    title: 'Counting the colony',
    nextUrl: '/account',
    ...request,
  });
  const id: number = reply.body.id;
  const notes = () =>
    readFileSync(trace, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line) as { event: string; pid: number; program: number });
  const status = async () => (await owner.get(`/api/v1/jobs/${id}`)).body;
  return {
    id,
    reply,
    status,
    events: () => notes().map(({ event }) => event),
    row: async () => (await workflowSql(app, 'SELECT * FROM gr_job WHERE id = ?', id))[0],
    /** Waits until the handler has been entered that many times and its progress is in the row. */
    async running(times = 1) {
      const run = await until(() => notes().filter(({ event }) => event === 'run')[times - 1]);
      await until(async () => (await status()).activity === 'Counting mice');
      return run;
    },
    ended: () => until(() => status().then((job) => !['queued', 'running'].includes(job.state) && job)),
    release: () => writeFileSync(`${trace}.go`, ''),
    cancel: (by = owner) => by.post(`/api/v1/jobs/${id}/cancel`, {}),
    /** Spares a test the wait for a lease to run out. */
    expireLease: () => workflowSql(app, 'UPDATE gr_job SET leaseUntil = 0 WHERE id = ?', id),
  };
}
