import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import type { Backend } from '../support/greenroom.js';
import { seededRandom } from '../support/made-up.js';
import type { Site } from './site.js';
import { LARGE, Study } from './study.js';
import { EXPRESSION, PHENOTYPES, type StudyKind } from './study-kinds.js';
import type { Moment } from './tripwire.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 1);

type Victim = 'job' | 'supervisor';

const WAY = [
  { work: 'staging', start: (study: Study) => study.upload(), state: 'draft' },
  { work: 'a large fix', start: (study: Study) => study.fixMost(), state: 'draft' },
  { work: 'a replay', start: (study: Study) => study.uploadAgain(), state: 'draft' },
  {
    work: 'promotion',
    start: (study: Study) => study.submit().then(() => study.approve()),
    state: 'promoted',
  },
  { work: 'retraction', start: (study: Study) => study.retract(), state: 'retracted' },
] as const;

export function crashes(site: () => Site, backend: Backend) {
  async function killAt(moment: Moment, victim: Victim, start: () => Promise<unknown>) {
    const held = await site().holdAt(moment, start);
    if (victim === 'job') process.kill(held.pid, 'SIGKILL');
    else await site().replace(held.member, 'SIGKILL');
    await held.gone();
    return held;
  }

  async function interruptionsOf({ job: id }: { job?: number }) {
    const [job] = await site().select('workflow', 'SELECT * FROM gr_job WHERE id = ?', id);
    expect(job.state).toBe('succeeded');
    return job.interruptions;
  }

  const spansOf = new Map<StudyKind, number[]>();
  function measure(kind: StudyKind) {
    const spans: number[] = [];
    spansOf.set(kind, spans);
    it(`goes the whole way undisturbed with ${kind.name}, which measures each job`, async () => {
      const study = new Study(site(), { ...LARGE, kind });
      for (const { start, state } of WAY) {
        await start(study);
        await study.expectWhole(state);
        spans.push(site().lastSpan());
      }
      expect(Math.min(...spans)).toBeGreaterThan(10);
    });
    return spans;
  }

  for (let seed = SEED; seed < SEED + ROUNDS; seed++) {
    // One round has each kind on one of the databases, and the next has them the other way round.
    const kind = (seed + (backend === 'sqlite' ? 1 : 0)) % 2 === 0 ? PHENOTYPES : EXPRESSION;
    const spans = spansOf.get(kind) ?? measure(kind);
    const random = seededRandom(seed);
    let study: Study;
    for (const [at, { work, start, state }] of WAY.entries()) {
      const victim = (seed + at) % 2 === 0 ? 'job' : 'supervisor';
      // Retries of a busy database make a span vary a little, so its very end may not be reached.
      const share = 0.9 * random();
      it(`survives SIGKILL of the ${victim} at ${Math.round(share * 100)}% of ${work} (${kind.name}, seed ${seed})`, async () => {
        expect(spans).toHaveLength(WAY.length);
        if (at === 0) study = new Study(site(), { ...LARGE, kind });
        const held = await killAt(1 + Math.floor(share * spans[at]!), victim, () => start(study));
        await held.started.catch(() => undefined);
        await study.expectWhole(state);
        expect(await interruptionsOf(held)).toBeGreaterThan(0);
        const { dataDir } = site().app;
        expect(readdirSync(join(dataDir, 'tmp'))).not.toContain(`job-${held.job}`);
        const kept = readdirSync(join(dataDir, 'staging', String(study.id)));
        expect(kept.filter((name) => name.endsWith('.sqlite'))).toHaveLength(1);
      });
    }
  }

  it('survives SIGKILL between the commit to the main database and the workflow’s update', async () => {
    const study = await new Study(site()).bringToReview();
    const promotion = await killAt('after-main-commit', 'supervisor', () => study.approve());
    await study.expectWhole('promoted');
    expect(await interruptionsOf(promotion)).toBeGreaterThan(0);
    const retraction = await killAt('after-main-commit', 'job', () => study.retract());
    await study.expectWhole('retracted');
    expect(await interruptionsOf(retraction)).toBeGreaterThan(0);
  });

  it('keeps a quick fix, and its author, when the server dies between its two commits', async () => {
    const study = new Study(site());
    await study.upload();
    await study.expectWhole('draft');
    expect((await study.fix(2)).status).toBe(200);
    const { started } = await killAt('before-row-update', 'supervisor', () => study.fix());
    await expect(started).rejects.toThrow();
    await study.expectWhole('draft');
    await study.submit();
    await study.approve();
    await study.expectWhole('promoted');
  });

  it('blocks review for an error that was found just before the server died', async () => {
    const { submitter, curator } = site();
    const study = new Study(site(), { species: 'mouse' });
    await study.upload();
    await study.expectWhole('draft');
    await curator.post('/api/v1/species/mouse/populations', { name: 'F2' });
    await curator.post('/api/v1/species/mouse/populations/F2/samples', { samples: [{ name: 'S1' }] });
    await killAt('before-row-update', 'supervisor', () => submitter.get(`${study.path}/issues`));
    const { body } = await submitter.post(`${study.path}/submit`, { revision: study.revision });
    expect(body).toMatchObject({ status: 409, detail: expect.stringContaining('still has 2 errors') });
  });

  it('drains on SIGTERM, and hands back a promotion that outlasts the grace period', async () => {
    const study = await new Study(site()).bringToReview();
    const held = await site().holdAt('before-species-lock', () => study.approve());
    expect(await site().replace(held.member, 'SIGTERM')).toBe(0);
    await held.gone();
    await study.expectWhole('promoted');
    expect(await interruptionsOf(held)).toBe(0);
  });
}
