import { gzipSync } from 'node:zlib';
import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { KINDS } from '../../modules/formats/index.js';
import { tarballOf, zipOf } from '../support/archives.js';
import { type Files, stage } from '../support/staged.js';

const SOUND: Record<string, string> = {
  'study.yaml':
    'crosstype: risib\npheno: p.csv\nphenose: se.csv\nphenocovar: m.csv\ngeno: g.csv\ngmap: map.csv\ncovar: c.csv\ngenotypes: {B: 1, D: 2}\nna.strings: [NA, "-"]\n',
  'p.csv': 'id,weight,dose\nS1,21.5,0\nS2,NA,-3\nS3,19,7.25\n',
  'se.csv': 'id,weight,dose\nS1,0.5,0\nS2,NA,1\n',
  'm.csv': 'id,description,units,pubmedid\nweight,"Weight, males",g,123\ndose,Dose given,µg,\n',
  'g.csv': 'id,rs1,rs2\nS1,B,D\nS2,D,-\nS3,B,B\n',
  'map.csv': 'marker,chr,pos\nrs1,1,0.5\nrs2,X,12\n',
  'c.csv': 'id,sex\nS1,F\nS2,M\n',
};
const PACKINGS: Record<string, (files: Files) => Promise<Files> | Files> = {
  loose: (files) => files,
  gzipped: (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, gzipSync(text)])),
  zip: async (files) => ({ 'study.zip': await zipOf(files) }),
  tarball: async (files) => ({ 'study.tar.gz': await tarballOf(files) }),
};

const edit = fc.record({
  file: fc.nat(),
  at: fc.nat(),
  cut: fc.constantFrom(0, 1, 3, 12, 1000),
  put: fc.constantFrom(
    '',
    '"',
    '\n',
    ',',
    ';',
    '#',
    '\0',
    '\xff',
    ' ',
    '\t',
    ':',
    '[',
    '*',
    '1e999',
    'Total',
    '\n,g,g\n',
  ),
});
type Edit = typeof edit extends fc.Arbitrary<infer Each> ? Each : never;

function damaged(files: Files, edits: Edit[]) {
  const entries = Object.entries(files).map(([name, content]): [string, Buffer] => [
    name,
    Buffer.from(content),
  ]);
  for (const { file, at, cut, put } of edits) {
    const entry = entries[file % entries.length]!;
    const start = at % (entry[1].length + 1);
    entry[1] = Buffer.concat([
      entry[1].subarray(0, start),
      Buffer.from(put, 'latin1'),
      entry[1].subarray(start + cut),
    ]);
  }
  return Object.fromEntries(entries);
}

it('gives a report with data or an error in it, however a bundle is damaged before or after packing', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...KINDS),
    fc.constantFrom(...Object.keys(PACKINGS)),
    fc.array(edit, { minLength: 1, maxLength: 6 }),
    fc.option(edit, { freq: 2 }),
    async (kind, packing, edits, inTransit) => {
      const packed = await PACKINGS[packing]!(damaged(SOUND, edits));
      const submission = await stage(damaged(packed, inTransit ? [inTransit] : []), { target: { kind } });
      const { errors, counts, issues } = submission.report();
      const held =
        kind === 'samples' ? submission.staging.samples.all().length : counts.values + counts.calls;
      submission.staging.close();
      expect(errors + held).toBeGreaterThan(0);
      expect(JSON.stringify(issues)).not.toMatch(/undefined|\[object /);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 100 });
}, 120_000);
