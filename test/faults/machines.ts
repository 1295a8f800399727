import { expect, it } from '@jest/globals';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { createConnection } from 'mysql2/promise';
import { Visitor } from '../support/greenroom.js';
import { until } from '../support/until.js';
import type { Site } from './site.js';
import { LARGE, Study } from './study.js';
import type { Moment } from './tripwire.js';

type Held = Awaited<ReturnType<Site['holdAt']>>;

const NOTHING = { receipts: 0, traits: 0, cells: 0 };

/** What only several processes on MariaDB and Redis can meet. */
export function machines(site: () => Site) {
  /** Stops a worker and its job. `wake` lets the job go on alone, so that its worker cannot kill it first. */
  async function whileFrozen(held: Held, meanwhile: (wake: () => Promise<unknown>) => Promise<void>) {
    held.member.child.kill('SIGSTOP');
    process.kill(held.pid, 'SIGSTOP');
    try {
      await meanwhile(() => {
        held.release();
        process.kill(held.pid, 'SIGCONT');
        return held.handlerEnded();
      });
    } finally {
      held.member.child.kill('SIGCONT');
    }
    await held.member.waitFor(new RegExp(`^(?=.*Lost the lease).*"jobId":${held.job}\\b`, 'm'));
  }

  const holdSuccessorAt = (moment: Moment) => site().holdAt(moment, () => Promise.resolve());

  async function uncommittedRows() {
    const sql = 'SELECT max(trx_rows_modified) AS written FROM information_schema.INNODB_TRX';
    return (await site().select('main', sql))[0].written;
  }

  /** Takes `first`, which the held process needs next, and then `second`, which it has. */
  async function deadlock(held: Held, first: string, second: string) {
    const deadlocks = async () =>
      Number((await site().select('main', "SHOW GLOBAL STATUS LIKE 'Innodb_deadlocks'"))[0].Value);
    const before = await deadlocks();
    const rival = await createConnection({ uri: site().app.mariadb!.url });
    try {
      await rival.beginTransaction();
      // MariaDB rolls back the transaction that has written less.
      await rival.query("INSERT INTO Counter SELECT concat('ballast/', seq), 0 FROM seq_1_to_200");
      await rival.query(first);
      const waiting = rival.query(second);
      held.release();
      await waiting;
    } finally {
      await rival.end();
    }
    expect(await deadlocks()).toBeGreaterThan(before);
  }

  it('shares sessions, and the count of wrong passwords, between servers', async () => {
    const { app, otherUrl } = site();
    const { email, password } = await app.as('analyst');
    const here = new Visitor(app.url);
    await here.submit('/sign-in', { email, password });
    const there = new Visitor(otherUrl, new Map(here.cookies));
    expect((await there.get('/api/v1/me')).body.email).toBe(email);
    await there.submit('/sign-out');
    expect((await here.get('/api/v1/me')).status).toBe(401);

    const answers = [];
    for (let guess = 0; guess < 6; guess++) {
      const visitor = new Visitor(guess % 2 === 0 ? app.url : otherUrl);
      answers.push((await visitor.submit('/sign-in', { email, password: 'not the password' })).status);
    }
    expect(answers).toEqual([400, 400, 400, 400, 400, 429]);
  });

  it('lets no server edit a submission that a worker is writing', async () => {
    const { submitter, elsewhere } = site();
    const study = new Study(site());
    await study.upload();
    await study.expectWhole('draft');
    await study.fix();
    const held = await site().holdAt(0, () =>
      submitter.post(`${study.path}/recheck`, { revision: study.revision }),
    );
    const { body } = await elsewhere(submitter).post(`${study.path}/undo`, { revision: study.revision });
    expect(body).toMatchObject({ status: 409, job: { id: held.job } });
    held.release();
    await study.expectWhole('draft');
  });

  it('lets a worker that lost its lease neither publish its staging file nor disturb its successor', async () => {
    const study = new Study(site());
    await whileFrozen(await site().holdAt(10, () => study.upload()), async (wake) => {
      const successor = await holdSuccessorAt(10);
      await wake();
      expect((await site().submitter.get(study.path)).body.state).toBe('staging');
      successor.release();
      await study.expectWhole('draft');
    });
  });

  it('lets a worker that lost its lease commit nothing to the main database', async () => {
    const study = await new Study(site()).bringToReview();
    await whileFrozen(await site().holdAt(0, () => study.approve()), async (wake) => {
      const successor = await holdSuccessorAt(0);
      await wake();
      expect(await study.inMain()).toEqual(NOTHING);
      successor.release();
      await study.expectWhole('promoted');
    });
  });

  it('finishes a promotion whose first worker froze with the locks in its hand', async () => {
    const study = await new Study(site()).bringToReview();
    const held = await site().holdAt('before-read-back', () => study.approve());
    expect(await uncommittedRows()).toBeGreaterThan(2);
    await whileFrozen(held, async (wake) => {
      await study.expectWhole('promoted');
      await wake();
    });
    await study.expectWhole('promoted');
  });

  it('retries a quick fix and a promotion that lose a deadlock', async () => {
    const study = new Study(site());
    await study.upload();
    await study.expectWhole('draft');
    const fix = await site().holdAt('before-row-update', () => study.fix());
    await deadlock(
      fix,
      'SELECT id FROM gr_event FORCE INDEX (PRIMARY) FOR UPDATE',
      `SELECT id FROM gr_submission WHERE id = ${study.id} FOR UPDATE`,
    );
    expect(await fix.started).toMatchObject({ status: 200, body: { revision: study.revision } });
    await study.submit();

    const promotion = await site().holdAt('before-species-lock', () => study.approve());
    await deadlock(
      promotion,
      `INSERT INTO Counter VALUES ('stamp/${study.species}', 0)`,
      `SELECT * FROM Counter WHERE Scope = 'called-off/${study.id}/${promotion.job}' FOR UPDATE`,
    );
    await study.expectWhole('promoted');
  });

  it('brings back running and queued jobs after Redis restarts empty, and runs each once however often it is delivered', async () => {
    const redis = site().app.redis!;
    const [running, queued] = [
      await new Study(site()).bringToReview(),
      await new Study(site()).bringToReview(),
    ];
    const held = await site().holdAt(0, () => running.approve());
    let queuedId = 0;
    await redis.restart(async () => {
      queuedId = (await queued.approve()).body.job.id;
    });
    const connection = new Redis(redis.url);
    try {
      const queue = new Queue('greenroom', { connection });
      await queued.expectWhole('promoted');
      for (const id of [held.job, queuedId]) await queue.add('run', { id });
      await until(async () => (await queue.getJobCountByTypes('waiting', 'active')) === 0);
    } finally {
      connection.disconnect();
    }
    held.release();
    for (const study of [running, queued]) await study.expectWhole('promoted');
    const sql = 'SELECT attempt - interruptions AS runs FROM gr_job WHERE id IN (?, ?)';
    expect(await site().select('workflow', sql, held.job, queuedId)).toEqual([{ runs: 1 }, { runs: 1 }]);
  });

  it('promotes once when MariaDB crashes in the middle of the promotion', async () => {
    const study = await new Study(site(), LARGE).bringToReview();
    const held = await site().holdAt('before-read-back', () => study.approve());
    expect(await uncommittedRows()).toBeGreaterThan(100);
    await site().app.mariadb!.restart();
    held.release();
    await study.expectWhole('promoted');
  });
}
