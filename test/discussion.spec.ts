import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import Database from 'better-sqlite3';
import { describeInBrowser, expectAccessible, launchBrowser, signIn } from './support/browser.js';
import { runCli } from './support/cli.js';
import { checkReplies } from './support/described-replies.js';
import { type Client, type Greenroom, startGreenroom, startServer } from './support/greenroom.js';
import { MARIADB_PROGRAMS, startMariaDb } from './support/mariadb.js';
import { describeWith } from './support/programs.js';
import { startSmtp } from './support/smtp.js';
import { act, CLEAN_FILES, settled, tidyRows, upload } from './support/submissions.js';
import { until } from './support/until.js';

checkReplies();

const MARKUP = '<img src=x onerror=alert(1)>';
const FILES = {
  ...CLEAN_FILES,
  'pheno.csv': `id,weight,length\nS1,21.5,0\nS2,NA,9.25\nS3,19.125,8.5\n${MARKUP},20,n/a\n`,
};
const setWeight = (sample: string, value: number) => [{ type: 'set-value', trait: 'weight', sample, value }];

let smtp: Awaited<ReturnType<typeof startSmtp>>;
let app: Greenroom;
let submitter: Client;
let curator: Client;
let submission: { id: number };
let api: string;

const revision = async () => (await submitter.get(api)).body.revision;
const inbox = async (client: Client) => (await client.get('/api/v1/notifications')).body;
const mailWith = (words: string) => smtp.received.filter(({ body }) => body.includes(words));

async function suggest(fixes: object[], place = {}) {
  const { status, text, body } = await curator.post(`${api}/threads`, { ...place, fixes });
  if (status !== 201) throw new Error(text);
  return { thread: body.id, ...body.comments[0] };
}

async function accept({ id }: { id: number }, more = {}) {
  return submitter.post(`${api}/comments/${id}/accept`, { revision: await revision(), ...more });
}

async function weightOf(sample: string) {
  const rows = tidyRows((await submitter.get(`${api}/export?format=tidy`)).text);
  return rows.find((row) => row.trait === 'weight' && row.sample === sample)?.value;
}

// The tests follow one submission from its upload to its promotion.
describe('the conversation on a submission', () => {
  beforeAll(async () => {
    smtp = await startSmtp();
    app = await startGreenroom({
      env: { GREENROOM_SMTP_URL: smtp.url, GREENROOM_MAIL_FROM: 'Greenroom <greenroom@example.org>' },
    });
    [submitter, curator] = [await app.as('submitter'), await app.as('curator')];
    submission = await upload(submitter, FILES, { title: `Study ${MARKUP}` });
    api = `/api/v1/submissions/${submission.id}`;
  });
  afterAll(async () => {
    await app.stop();
    await smtp.stop();
  });

  describeInBrowser('in Chromium', () => {
    it('leads from an issue to an accepted fix without scripts, accessibly, with markup as text', async () => {
      const browser = await launchBrowser();
      try {
        const reviewing = await signIn(browser, app, curator);
        await reviewing.goto(`/submissions/${submission.id}`);
        await reviewing
          .locator('[id="value.not-numeric"] .example')
          .getByRole('link', { name: 'Comment' })
          .click();
        await reviewing.getByLabel('Your comment').fill(`A typo? ${MARKUP}`);
        await reviewing.getByLabel('New value').fill('8,75');
        await reviewing.getByRole('button', { name: 'Comment' }).click();
        expect(await reviewing.getByRole('alert').innerText()).toContain('“8,75” is not a number');
        await expectAccessible(reviewing);
        await reviewing.getByLabel('New value').fill('8.75');
        await reviewing.getByRole('button', { name: 'Comment' }).click();
        await reviewing.locator('.thread').waitFor();

        const page = await signIn(browser, app, submitter, { javaScriptEnabled: false });
        await page.getByRole('link', { name: /Notifications 1/ }).click();
        await page.getByRole('link', { name: /suggested a fix/ }).click();
        expect(await page.locator('.comment').innerText()).toContain(`A typo? ${MARKUP}`);
        expect(await page.getByRole('link', { name: /Notifications/ }).innerText()).toBe('Notifications');
        await page.getByRole('button', { name: 'Accept the fix' }).click();
        expect(await page.locator('.thread-subject').innerText()).toContain('Was n/a, now 8.75');
        await page.getByLabel('Your reply').fill('Thank you.');
        await page.getByRole('button', { name: 'Resolve' }).click();
        expect(await page.locator('.thread').innerText()).toMatch(/Resolved[^]*Accepted[^]*Thank you\./);

        for (const path of [`/submissions/${submission.id}/conversation`, '/notifications']) {
          await reviewing.goto(path);
          expect(await reviewing.locator('main').innerText()).toContain(MARKUP);
          expect(await reviewing.locator('main img').count()).toBe(0);
          await expectAccessible(reviewing);
        }
        await reviewing.getByRole('link', { name: /replied about/ }).click();
        await expectAccessible(reviewing);
      } finally {
        await browser.close();
      }
    });
  });

  it('anchors a thread by name, and keeps the value as it was', async () => {
    const place = { trait: 'LENGTH', sample: 's1', text: 'Really zero?' };
    const { body: thread } = await curator.post(`${api}/threads`, place);
    expect(thread).toMatchObject({
      about: 'trait “length” for sample “S1”',
      value: { was: 0, changed: false },
    });
    expect((await submitter.get(thread.gridPath)).status).toBe(200);

    await act(submitter, submission, 'fixes', {
      fixes: [{ type: 'rename-trait', from: 'length', to: 'tail' }],
    });
    expect((await submitter.get(`${api}/threads/${thread.id}`)).body).toMatchObject({
      gone: true,
      value: { was: 0 },
    });
    await act(submitter, submission, 'undo');

    expect((await submitter.post(`${api}/threads/${thread.id}/resolve`)).body.resolvedBy.id).toBe(
      submitter.id,
    );
    expect((await submitter.get(`${api}/threads?state=open`)).body.total).toBe(0);
    expect((await curator.post(`${api}/threads/${thread.id}/reopen`)).body.resolved).toBe(false);
  });

  it.each([
    [{ text: ' ' }, 400, 'The comment is empty'],
    [{ text: 'x'.repeat(10_001) }, 400, '10,000 characters'],
    [{ text: 'x', trait: 'height' }, 400, 'no trait “height”'],
    [{ text: 'x', rule: 'no.such' }, 400, 'no rule “no.such”'],
    [{ fixes: [{ type: 'polish' }] }, 400, 'no type of fix “polish”'],
    [{ fixes: setWeight('S9', 1) }, 400, 'no sample “S9”'],
    [{ fixes: setWeight('S1', 21.5) }, 400, 'would change nothing'],
    [{ fixes: setWeight('S1', 1), revision: 0 }, 409, 'has changed since revision 0'],
  ])('refuses a bad comment (%#)', async (body, status, words) => {
    expect(await curator.post(`${api}/threads`, body)).toMatchObject({
      status,
      text: expect.stringContaining(words),
    });
  });

  it('takes a suggestion only from a curator', async () => {
    expect((await submitter.post(`${api}/threads`, { fixes: setWeight('S1', 1) })).status).toBe(403);
  });

  it('changes nothing until a fix is accepted, and applies it once', async () => {
    const comment = await suggest([
      { type: 'transform-traits', traits: ['weight'], operation: 'scale', by: 2 },
    ]);
    expect(await weightOf('S1')).toBe('21.5');
    const both = await Promise.all([accept(comment), accept(comment)]);
    expect(both.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(await weightOf('S1')).toBe('43');
    await act(submitter, submission, 'undo');
    expect((await accept(comment)).body.detail).toContain('accepted already');
  });

  it('marks a fix as accepted when a job applies it', async () => {
    const comment = await suggest([{ type: 'read-as', file: 'pheno.csv', separator: ',' }]);
    const accepted = await accept(comment);
    expect(accepted.status).toBe(202);
    const done = await settled(submitter, accepted);
    const [{ suggestion }] = (await curator.get(`${api}/threads/${comment.thread}`)).body.comments;
    expect(suggestion.accepted).toMatchObject({ by: { id: submitter.id }, revision: done.revision });
  });

  it('refuses a fix whose own place has changed, and no other', async () => {
    const [outdated, sound] = [await suggest(setWeight('S1', 22)), await suggest(setWeight('S3', 19))];
    expect(sound.suggestion.description).toBe('Set the value of “weight” for “S3” to 19');
    await act(submitter, submission, 'fixes', { fixes: setWeight('S1', 23) });
    expect(await accept(outdated)).toMatchObject({
      status: 409,
      text: expect.stringContaining('no longer as it was'),
    });
    expect((await accept(sound)).status).toBe(200);
    expect([await weightOf('S1'), await weightOf('S3')]).toEqual(['23', '19']);
  });

  it('accepts in review only by withdrawing', async () => {
    await act(submitter, submission, 'fixes', { fixes: [{ type: 'drop-samples', samples: [MARKUP] }] });
    await act(submitter, submission, 'submit');
    const comment = await suggest(setWeight('S2', 20), { trait: 'weight', sample: 'S2' });
    expect((await submitter.get(`/submissions/${submission.id}/conversation`)).text).toContain(
      'Withdraw and accept',
    );
    expect((await accept(comment)).body).toMatchObject({ status: 409, state: 'in-review' });
    expect((await accept(comment, { withdraw: true })).body.state).toBe('draft');
    expect(await weightOf('S2')).toBe('20');
  });

  it('folds a run of fixes, and pages the timeline with nothing lost or repeated', async () => {
    for (const value of [1, 2, 22])
      await act(submitter, submission, 'fixes', { fixes: setWeight('S1', value) });
    const { entries } = (await curator.get(`${api}/timeline?limit=200`)).body;
    expect(entries[0]).toMatchObject({ type: 'fixes', run: { count: 3 } });
    expect(entries.at(-1)).toMatchObject({ type: 'upload', actor: { id: submitter.id } });
    const paged = [];
    for (let before = ''; ;) {
      const { body } = await curator.get(`${api}/timeline?limit=1${before}`);
      paged.push(...body.entries);
      if (!body.next) break;
      before = `&before=${body.next}`;
    }
    expect(paged).toEqual(entries);
  });

  it('marks as read only what the person has seen', async () => {
    const { notifications } = await inbox(submitter);
    await submitter.post('/api/v1/notifications/read', { upTo: notifications[1].id });
    expect((await inbox(submitter)).unread).toBe(1);
    await submitter.post(`/api/v1/notifications/${notifications[0].id}/read`);
    expect((await inbox(submitter)).unread).toBe(0);
  });

  it('mails a comment as plain text, to the others only', async () => {
    await curator.post(`${api}/threads`, { text: `Look\r\n.\r\nBcc: spy@example.org\n${MARKUP}` });
    await until(() => mailWith('spy@').length > 0);
    const [mail] = mailWith('spy@');
    expect(mail!.to).toEqual([submitter.email]);
    expect(mail!.head).toContain('Content-Type: text/plain');
    expect(mail!.head).not.toContain('spy@');
    expect(mail!.body).toContain(
      `> Look\n> .\n> Bcc: spy@example.org\n> ${MARKUP}\n\n${app.url}/submissions/`,
    );
    expect(JSON.stringify(await inbox(curator))).not.toContain('spy@');
  });

  it('decides while the mail server is down, and two servers then send each e-mail once', async () => {
    const second = await startServer(app.env);
    try {
      await act(submitter, submission, 'submit');
      await smtp.stop();
      const decided = await act(curator, submission, 'request-changes', {
        reason: 'Outage: add a reference.',
      });
      expect(decided.state).toBe('changes-requested');
      for (let at = 0; at < 5; at++) await curator.post(`${api}/threads`, { text: `Outage ${at}` });
      await until(() => JSON.stringify([app.server.output, second.output]).includes('will be tried again'));
      await smtp.start();
      await until(
        () =>
          new Set(mailWith('Outage').map(({ body }) => body)).size >= 6 && mailWith('Outage: add').length > 0,
      );
    } finally {
      await second.stop();
    }
    const ids = smtp.received.map(({ head }) => /^Message-ID:\s+(\S+)/im.exec(head)![1]);
    expect(ids).toEqual([...new Set(ids)]);
  });

  it('mails what a job did, and nothing to someone who has switched e-mail off', async () => {
    await app.as('nobody@example.org', 'curator');
    await curator.patch('/api/v1/notifications/settings', { email: false });
    await act(submitter, submission, 'fixes', { fixes: setWeight('S1', 21) });
    const before = smtp.received.length;
    await act(submitter, submission, 'submit');
    await act(curator, submission, 'approve', { confirmNew: true });
    await until(() => mailWith('was promoted').length > 0);

    expect(mailWith('was promoted').flatMap(({ to }) => to)).toEqual([submitter.email]);
    expect(smtp.received.slice(before).flatMap(({ to }) => to)).not.toContain(curator.email);
    expect(smtp.refused).toEqual(['nobody@example.org']);
    expect((await inbox(curator)).notifications[0].text).toContain('submitted “Study');
  });

  it('tells the submitter why it was retracted', async () => {
    await act(curator, submission, 'retract', { reason: 'The scales were off.' });
    const [latest] = (await inbox(submitter)).notifications;
    expect(latest).toMatchObject({
      text: expect.stringContaining('retracted'),
      quote: 'The scales were off.',
    });
  });

  it('has an audit log that SQLite refuses to change', () => {
    const db = new Database(join(app.dataDir, 'workflow.sqlite'), { fileMustExist: true });
    try {
      expect(() => db.exec("UPDATE gr_event SET type = 'other'")).toThrow('append-only');
      expect(() => db.exec('DELETE FROM gr_event')).toThrow('append-only');
    } finally {
      db.close();
    }
  });

  describeWith(MARIADB_PROGRAMS, 'on MariaDB', () => {
    it('guards the audit log, or says that the account may not', async () => {
      const mariadb = await startMariaDb();
      const migrate = (url: string) =>
        runCli(['user', 'add', 'a@example.org', '--role', 'admin'], {
          env: { GREENROOM_DATA_DIR: app.dataDir, DATABASE_URL: url },
        });
      try {
        await migrate(mariadb.url);
        await mariadb.query("INSERT INTO gr_event VALUES (1, 1, 'upload', 1, 1, '{}', 1)");
        await expect(mariadb.query("UPDATE gr_event SET type = 'other'")).rejects.toThrow('append-only');
        await expect(mariadb.query('DELETE FROM gr_event')).rejects.toThrow('append-only');

        const url = await mariadb.createDatabase();
        await mariadb.query("CREATE USER plain@'127.0.0.1'");
        await mariadb.query(
          "GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, ALTER, INDEX, REFERENCES ON *.* TO plain@'127.0.0.1'",
        );
        expect(await migrate(url.replace('root@', 'plain@'))).toMatchObject({
          code: 0,
          stderr: expect.stringContaining('may not create triggers'),
        });
      } finally {
        await mariadb.stop();
      }
    });
  });
});
