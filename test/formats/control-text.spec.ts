import { expect, it } from '@jest/globals';
import { stage } from '../support/staged.js';

const withControl = (bytes: string) =>
  stage({ 'study.yaml': Buffer.from(bytes, 'latin1'), 'p.csv': 'id,w\nS1,1\nS2,-\n' });

it('asks about a control file in a code page that is not Western', async () => {
  const submission = await withControl('pheno: p.csv\ntitle: \xcc\xfb\xf8\xe8\n');
  expect(submission.issue('file.encoding')?.examples).toMatchObject([{ file: 'study.yaml', line: 2 }]);
});

it('keeps the UTF-8 of a control file that has one stray byte', async () => {
  const submission = await withControl('pheno: p.csv\ntitle: Caf\xc3\xa9 at 20 \xb0C\n');
  await submission.takeSuggestion('file.encoding');
  expect(submission.staging.bundle().study.title).toBe('Café at 20 °C');
  expect(submission.issue('file.encoding')).toBeUndefined();
});

it('reads a control file that was copied with no-break spaces', async () => {
  const submission = await withControl('pheno:\xa0p.csv\nna.strings:\n\xa0\xa0-\xa0"-"\n');
  expect(submission.cells()).toEqual({ w: { S1: 1 } });
});
