import { expect, it } from '@jest/globals';
import type { Site } from './site.js';
import { Study } from './study.js';

export function races(site: () => Site) {
  const statuses = (replies: { status: number }[]) => replies.map(({ status }) => status).sort();

  it('promotes once when two curators approve at once', async () => {
    const study = await new Study(site()).bringToReview();
    const second = await site().app.as('second@example.org', 'curator');
    expect(statuses(await Promise.all([study.approve(), study.approve(second)]))).toEqual([202, 409]);
    await study.expectWhole('promoted');
  });

  it('lets either an approval or a withdrawal win, never both', async () => {
    const study = await new Study(site()).bringToReview();
    const [approval, withdrawal] = await Promise.all([study.approve(), study.withdraw()]);
    if (withdrawal.status === 200) {
      expect(approval.status).toBe(409);
      await study.expectWhole('draft');
      await study.submit();
      expect((await study.approve()).status).toBe(202);
      expect((await study.withdraw()).status).toBe(409);
    } else {
      expect([approval.status, withdrawal.status]).toEqual([202, 409]);
    }
    await study.expectWhole('promoted');
  });

  it('takes one of several fixes of the same revision, whichever server they reach', async () => {
    const { submitter, elsewhere } = site();
    const study = new Study(site());
    await study.upload();
    await study.expectWhole('draft');
    const clients = [submitter, elsewhere(submitter), submitter, elsewhere(submitter)];
    expect(statuses(await study.fixThrough(clients))).toEqual([200, 409, 409, 409]);
    await study.expectWhole('draft');
  });

  it('promotes eight submissions with overlapping new samples into one population at once', async () => {
    const studies: Study[] = [];
    for (let at = 0; at < 8; at++) {
      const samples = ['Shared', `S${at}`, `S${(at + 1) % 8}`];
      studies.push(await new Study(site(), { species: 'rat', samples, traits: 5 }).bringToReview());
    }
    expect(statuses(await Promise.all(studies.map((study) => study.approve())))).toEqual(Array(8).fill(202));
    for (const study of studies) await study.expectWhole('promoted');

    const ofRats = (table: string, column: string) =>
      site()
        .select(
          'main',
          `SELECT t.${column} AS id FROM ${table} t JOIN Species s ON s.Id = t.SpeciesId WHERE s.Name = 'rat' ORDER BY 1`,
        )
        .then((rows) => rows.map(({ id }) => id));
    const run = (first: number, length: number) => Array.from({ length }, (_, at) => first + at);
    expect(await ofRats('InbredSet', 'Id')).toEqual([1]);
    expect(await ofRats('Strain', 'Id')).toEqual(run(1, 9));
    expect(await ofRats('StrainXRef', 'StrainId')).toEqual(run(1, 9));
    expect(await ofRats('PublishXRef', 'Id')).toEqual(run(10001, 40));
  });
}
