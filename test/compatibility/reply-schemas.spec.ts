import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from '@jest/globals';

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

it('has the schemas of what the controllers return today (if not: npm run describe-replies)', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    inProject('scripts/describe-replies.js'),
    '--print',
  ]);
  expect(JSON.parse(readFileSync(inProject('modules/web/replies.json'), 'utf8'))).toEqual(JSON.parse(stdout));
});
