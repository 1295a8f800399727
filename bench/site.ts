import { openAsBlob } from 'node:fs';
import { basename } from 'node:path';
import { type Client, type Greenroom, type Reply, startGreenroom } from '../test/support/greenroom.js';
import { type MariaDb, startMariaDb } from '../test/support/mariadb.js';
import { formOf, upload } from '../test/support/submissions.js';
import type { DataSet } from './data.js';
import { childrenOf, type Cost, withPeak } from './measure.js';

export interface Submission {
  id: number;
  revision: number;
  job?: { id: number };
}

export interface Staged extends Cost {
  id: number;
}

interface JobRow {
  id: number;
  state: string;
  error: string;
  /** From when it was queued until it ended. */
  ms: number;
}

/** MariaDB's own defaults, in place of the quicker ones that tests use. */
const DURABLE = ['--innodb-flush-log-at-trx-commit=1', '--innodb-log-file-size=96M'];

export function bodyOf({ status, text, body }: Reply): unknown {
  if (status >= 300) throw new Error(`The request was answered with ${status}: ${text.slice(0, 500)}`);
  return body;
}

/** A server on a private MariaDB. It remembers what it has staged and promoted, so that steps share that work. */
export class Site {
  private readonly stagings = new Map<string, Staged>();
  private readonly promotions = new Map<number, Cost>();
  private uploads = 0;

  private constructor(
    readonly mariadb: MariaDb,
    private readonly greenroom: Greenroom,
    readonly submitter: Client,
    readonly curator: Client,
  ) {}

  static async start(onEnd: (stop: () => Promise<unknown>) => void): Promise<Site> {
    const mariadb = await startMariaDb({ args: DURABLE });
    onEnd(mariadb.stop);
    const greenroom = await startGreenroom({ env: { DATABASE_URL: mariadb.url } });
    onEnd(greenroom.stop);
    return new Site(mariadb, greenroom, await greenroom.as('submitter'), await greenroom.as('curator'));
  }

  get serverPid(): number {
    return this.greenroom.server.child.pid ?? NaN;
  }

  async staged(data: DataSet): Promise<Staged> {
    return this.stagings.get(data.label) ?? this.stage(data);
  }

  /** Each upload has a species of its own, so that every promotion has the same to add. */
  async upload(data: DataSet, species = `made-up ${++this.uploads}`): Promise<Submission> {
    const dataset = { platform: 'Array', tissue: 'Liver', study: 'Diet', dataset: 'LiverRMA' };
    const fields = { title: data.label, kind: data.kind, species, population: 'Panel' };
    const form = await withFiles(formOf({ ...fields, ...(data.kind === 'expression' && dataset) }), data);
    await this.warmUp();
    return bodyOf(await this.submitter.post('/api/v1/submissions', form)) as Submission;
  }

  async stage(data: DataSet, species?: string): Promise<Staged> {
    const submission = await this.upload(data, species);
    const staged = { id: submission.id, ...(await this.costOf(this.submitter, () => submission)) };
    if (!this.stagings.has(data.label)) this.stagings.set(data.label, staged);
    return staged;
  }

  /** Uploads the files again, which stages them and replays the fixes. */
  async restage({ id }: Staged, data: DataSet): Promise<Cost> {
    const form = await withFiles(formOf({ revision: await this.revisionOf(id) }), data);
    await this.warmUp();
    const reply = await this.submitter.post(`/api/v1/submissions/${id}/files`, form);
    return this.costOf(this.submitter, () => bodyOf(reply) as Submission);
  }

  async promoted({ id }: Staged): Promise<Cost> {
    const earlier = this.promotions.get(id);
    if (earlier) return earlier;
    const submitted = await this.post(this.submitter, id, 'submit');
    if (submitted.job) await this.submitter.waitForJob(submitted.job.id);
    const cost = await this.job(this.curator, id, 'approve', { confirmNew: true });
    this.promotions.set(id, cost);
    return cost;
  }

  /** Posts an action that starts a job. */
  async job(client: Client, id: number, action: string, body: object): Promise<Cost> {
    await this.warmUp();
    const earlier = await this.newestJob(id);
    const cost = await this.costOf(client, () => this.post(client, id, action, body));
    if ((await this.newestJob(id)).id === earlier.id)
      throw new Error(`The work of “${action}” was too little to need a job. Use a larger scale.`);
    return cost;
  }

  async revisionOf(id: number): Promise<number> {
    return (bodyOf(await this.submitter.get(`/api/v1/submissions/${id}`)) as Submission).revision;
  }

  /** Leaves a job's process waiting. Otherwise some jobs would pay for its start and others not. */
  private async warmUp(): Promise<void> {
    await upload(this.submitter);
  }

  private async post(client: Client, id: number, action: string, body: object = {}): Promise<Submission> {
    const input = { revision: await this.revisionOf(id), ...body };
    return bodyOf(await client.post(`/api/v1/submissions/${id}/${action}`, input)) as Submission;
  }

  /** The time of the request's job, and the memory of the server's job processes. A request may wait for its job. */
  private async costOf(client: Client, request: () => Submission | Promise<Submission>): Promise<Cost> {
    const [{ state, error, ms }, megabytes] = await withPeak(
      () => childrenOf(this.serverPid),
      async () => {
        const { id, job } = await request();
        if (job) await client.waitForJob(job.id);
        return this.newestJob(id);
      },
    );
    if (state !== 'succeeded') throw new Error(`The job ${state}: ${error}`);
    return { seconds: ms / 1000, megabytes };
  }

  private async newestJob(submissionId: number): Promise<JobRow> {
    const [job] = (await this.mariadb.query(
      'SELECT id, state, error, endedAt - createdAt AS ms FROM gr_job WHERE submissionId = ? ORDER BY id DESC LIMIT 1',
      [submissionId],
    )) as JobRow[];
    if (!job) throw new Error(`Submission ${submissionId} has had no job.`);
    return job;
  }
}

async function withFiles(form: FormData, data: DataSet): Promise<FormData> {
  for (const path of data.upload) form.append('files', await openAsBlob(path), basename(path));
  return form;
}
