import { readFile } from 'node:fs/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import fc from 'fast-check';
import {
  tarballOf,
  workbookOf,
  zipOf,
  zipOfEntries,
  type ZipEntry,
} from '../../../../test/support/archives.js';
import { opened, withUploads } from '../../../../test/support/bundles.js';
import { DEFAULT_READING_LIMITS, unpackArchive } from '../../index.js';

const PHENO = 'id,weight\nBXD1,20.5\nBXD2,0\n';
const FILES = { 'c.json': '{"pheno": "pheno.csv"}', 'pheno.csv': PHENO };
const control = { name: 'c.json', content: FILES['c.json'] };
const pheno = { name: 'pheno.csv', content: PHENO };
const zipWith = (change: Partial<ZipEntry>) => zipOfEntries([control, { ...pheno, ...change }]);

/** The letter a, then a match of 1,000 bytes, which only DEFLATE64 can express. */
function deflate64Run() {
  const length = (1000 - 3).toString(2).padStart(16, '0').split('').reverse().join('');
  const bits = ['110', '10010001', '11000101', length, '00000', '0000000'].join('');
  const packed = Buffer.from(
    bits.match(/.{1,8}/g)!.map((byte) => parseInt(byte.split('').reverse().join(''), 2)),
  );
  return { method: 9, packed, content: 'a'.repeat(1001) };
}

async function zipFromZipJs(options: object) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [name, text] of Object.entries(FILES)) await writer.add(name, new TextReader(text));
  return Buffer.from(await writer.close());
}

const ORDINARY: Record<string, [name: string, bytes: Buffer]> = {
  'a ZIP': ['b.zip', await zipOf(FILES)],
  'a ZIP without compression': ['b.zip', zipWith({ method: 0 })],
  'a ZIP with the longest comment': ['b.zip', zipOfEntries([control, pheno], 'x'.repeat(65_535))],
  'a streamed ZIP64': ['b.zip', await zipFromZipJs({ zip64: true, dataDescriptor: true })],
  'a ZIP that claims DEFLATE64': ['b.zip', zipWith({ method: 9 })],
  'a ZIP under another name': ['download', await zipOf(FILES)],
  'a ZIP from macOS': [
    'b.zip',
    await zipOf({
      's/': '',
      's/c.json': FILES['c.json'],
      's/pheno.csv': PHENO,
      's/.DS_Store': 'x',
      '__MACOSX/s/._c.json': 'x',
    }),
  ],
  'a ZIP with backslashes': [
    'b.zip',
    await zipOf({ 's\\c.json': '{"pheno": "d\\\\p.csv"}', 's\\d\\p.csv': PHENO }),
  ],
  'a name in a DOS code page': [
    'b.zip',
    zipOfEntries([
      { name: 'c.json', content: '{"pheno": "größe.csv"}' },
      { name: Buffer.from('gr\x94\xe1e.csv', 'latin1'), content: PHENO },
    ]),
  ],
  'a name with decomposed accents': [
    'b.zip',
    await zipOf({ 'c.json': '{"pheno": "\u00e9.csv"}', 'e\u0301.csv': PHENO }),
  ],
  'a tarball': [
    'b.tar.gz',
    await tarballOf({ './c.json': FILES['c.json'], './pheno.csv': PHENO, './._c.json': 'x' }),
  ],
  'a tar file that the browser unzipped': ['b.tgz', gunzipSync(await tarballOf(FILES))],
  'a gzipped table': ['pheno.csv.gz', gzipSync(PHENO)],
  'a gzipped table in a ZIP': [
    'b.zip',
    await zipOf({ 'c.yml': 'pheno: p.csv.gz', 'p.csv.gz': gzipSync(PHENO) }),
  ],
};

describe('an ordinary archive', () => {
  it.each(Object.entries(ORDINARY))('reads %s without a problem', async (_, [name, bytes]) => {
    const bundle = await opened({ [name]: bytes });
    expect(bundle.problems).toEqual([]);
    expect(Object.values(bundle.texts)).toEqual([PHENO]);
  });

  it('unpacks the long matches of DEFLATE64', async () => {
    const { texts } = await opened({ 'b.zip': zipWith(deflate64Run()) });
    expect(texts).toEqual({ 'pheno.csv': 'a'.repeat(1001) });
  });

  it('does not take the directory of a ZIP stored inside for its own', async () => {
    const inner = { name: 'inner.zip', content: await zipOf({ 'other.csv': 'x' }), method: 0 };
    const bundle = await opened({ 'b.zip': zipOfEntries([control, pheno, inner]) });
    expect(bundle.texts).toEqual({ 'pheno.csv': PHENO });
    expect(bundle.problems).toMatchObject([{ rule: 'file.ignored', file: 'inner.zip' }]);
  });

  it('gives other modules every file under its relative path', async () => {
    const upload = { 'b.tgz': await tarballOf({ './d/a.txt': 'one', '._a': '' }) };
    const unpacked = await withUploads(upload, async ([file], scratchDir) => {
      const { files } = await unpackArchive({ file: file!, limits: DEFAULT_READING_LIMITS, scratchDir });
      return Promise.all(files.map(async ({ name, path }) => [name, await readFile(path, 'utf8')]));
    });
    expect(unpacked).toEqual([
      ['d/a.txt', 'one'],
      ['._a', ''],
    ]);
  });
});

const tarball = await tarballOf(FILES);
const DAMAGED: Record<string, [name: string, bytes: Buffer | string, message: RegExp]> = {
  'a ZIP cut short': ['b.zip', zipWith({}).subarray(0, -30), /cut short/],
  'a wrong checksum': ['b.zip', zipWith({ claimedCrc: 1 }), /CRC/],
  'an entry larger than it claims': ['b.zip', zipWith({ claimedBytes: 3 }), /size/],
  'an encrypted ZIP': ['b.zip', await zipFromZipJs({ password: 'secret' }), /password/],
  'an unknown compression': ['b.zip', zipWith({ method: 14 }), /Deflate/],
  'text called .zip': ['b.zip', PHENO, /not a ZIP/],
  'text called .tar.gz': ['b.tar.gz', PHENO, /^gzip failed to unpack file/],
  'a tarball cut short': ['b.tar.gz', tarball.subarray(0, -5), /^gzip failed to unpack file/],
  'a tar file cut between entries': ['b.tar', gunzipSync(tarball).subarray(0, 1024), /cut short/],
  'a gzipped table cut short': ['p.csv.gz', gzipSync(PHENO).subarray(0, -9), /cut short/],
};

describe('a damaged archive', () => {
  it.each(Object.entries(DAMAGED))(
    'names the cause of %s, and nothing else',
    async (_, [name, bytes, message]) => {
      const bundle = await opened({ [name]: bytes });
      expect(bundle.problems).toMatchObject([
        { rule: 'archive.unreadable', message: expect.stringMatching(message) },
      ]);
      expect(bundle.tables).toEqual([]);
    },
  );

  it('is mended by a loose copy of the damaged file', async () => {
    const bundle = await opened({ 'b.zip': zipWith({ claimedCrc: 1 }), 'pheno.csv': PHENO });
    expect(bundle.rules).toEqual(['file.assumed']);
    expect(bundle.texts).toEqual({ 'pheno.csv': PHENO });
  });

  it('gives the same data or a problem, whatever the damage', async () => {
    const workbook = await workbookOf({
      Data: [
        ['id', 'weight'],
        ['BXD1', 20.5],
        ['BXD2', 0],
      ],
    });
    const victims = [
      ...Object.values(ORDINARY).filter(([, bytes]) => bytes.length < 1000),
      ['b.xlsx', workbook] as const,
    ];
    const damage = fc.record({
      victim: fc.constantFrom(...victims),
      edits: fc.array(
        fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 255)), fc.integer({ min: 1, max: 4 })),
        { maxLength: 3 },
      ),
      cut: fc.option(fc.nat(), { freq: 2 }),
    });
    const property = fc.asyncProperty(damage, async ({ victim: [name, sound], edits, cut }) => {
      // The first bytes say what a file is; without them it is simply another file.
      const within = (at: number) => 4 + (at % (sound.length - 4));
      const bytes = Buffer.from(sound);
      for (const [at, byte, run] of edits)
        bytes.fill(byte, within(at), Math.min(within(at) + run, bytes.length));
      const bundle = await opened({ [name]: cut === null ? bytes : bytes.subarray(0, within(cut)) });
      const texts = Object.values(bundle.texts);
      expect(texts.filter((text) => text !== PHENO)).toEqual([]);
      expect(texts.length + bundle.problems.length).toBeGreaterThan(0);
    });
    await fc.assert(property, { seed: 7, numRuns: 400 });
  });
});

describe('a hostile archive', () => {
  it.each(['../evil.csv', 'a/../../evil.csv', '..\\evil.csv', '/evil.csv', 'C:\\evil.csv'])(
    'has %s refused, and the rest read',
    async (name) => {
      for (const pack of [zipOf, tarballOf]) {
        const bundle = await opened({ b: await pack({ ...FILES, [name]: 'x' }) });
        expect(bundle.problems).toMatchObject([
          { rule: 'archive.unsafe-entry', file: 'b', value: expect.stringContaining('evil') },
        ]);
        expect(bundle.texts).toEqual({ 'pheno.csv': PHENO });
      }
    },
  );

  it('has its links refused', async () => {
    const zip = zipOfEntries([control, pheno, { name: 'link.csv', content: '../0', unixMode: 0o120777 }]);
    for (const archive of [zip, await tarballOf(FILES, { 'link.csv': '../0' })]) {
      expect((await opened({ b: archive })).problems).toMatchObject([
        { rule: 'archive.unsafe-entry', value: 'link.csv' },
      ]);
    }
  });

  it.each([{ archiveEntries: 1 }, { unpackedBytes: 30 }])('is stopped at the limit %j', async (limits) => {
    for (const pack of [zipOf, tarballOf]) {
      expect((await opened({ b: await pack(FILES) }, { limits })).rules).toEqual(['limit.exceeded']);
    }
  });

  it('has every layer of packing counted against one limit', async () => {
    const upload = { 'b.zip': await zipOf({ 'c.yml': 'pheno: p.gz', 'p.gz': gzipSync(PHENO.repeat(1000)) }) };
    const { problems } = await opened(upload, { limits: { unpackedBytes: 10_000 } });
    expect(problems).toMatchObject([{ rule: 'limit.exceeded', file: 'p.gz', role: 'pheno' }]);
  });

  it('may expand as far as the setting allows', async () => {
    const files = { 'b.zip': zipWith({ claimedBytes: 4e9 }) };
    const { problems } = await opened(files, { limits: { expansion: 1e9 } });
    expect(problems.map(({ rule }) => rule)).not.toContain('limit.exceeded');
  });

  it('is called a bomb before anything is unpacked', async () => {
    const { problems } = await opened({ 'b.zip': zipWith({ claimedBytes: 4e9 }) });
    expect(problems).toMatchObject([{ rule: 'limit.exceeded', message: expect.stringContaining('bomb') }]);
  });
});
