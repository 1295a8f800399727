import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import { bxdExample, disagreement, type Example, plainLoop, scanExample } from '../../../bench/gemma.js';
import { describeWith } from '../../../test/support/programs.js';
import { madeUpCross } from '../cross.fixture.js';
import { readBimbam } from '../genotypes/bimbam.js';
import { outcomeOf } from '../outcome.js';
import { findGemma } from './gemma-program.js';
import type { Marker } from './genotypes.js';
import { writeInputs } from './inputs.js';
import { KinshipCache } from './kinship-cache.js';
import { scanGenome } from './scan.js';

const root = mkdtempSync(join(tmpdir(), 'greenroom-scan-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));
const folder = () => mkdtempSync(join(root, 'run-'));

const cross = madeUpCross();

/** The made-up cross as BIMBAM files, with a few calls and values missing. */
function example(): Example {
  const at = folder();
  const files = { dosages: join(at, 'geno'), markers: join(at, 'snps'), samples: join(at, 'samples') };
  const gappy = (dosages: number[], marker: number) =>
    dosages.map((dosage, sample) => ((sample * 7 + marker * 3) % 37 === 0 ? 'NA' : dosage));
  writeFileSync(
    files.dosages,
    cross.markers
      .map(({ name, dosages }, marker) => `${name},A,B,${gappy(dosages, marker).join()}\n`)
      .join(''),
  );
  writeFileSync(
    files.markers,
    cross.markers.map(({ name, mb, chr }) => `${name},${mb * 1e6},${chr}\n`).join(''),
  );
  writeFileSync(files.samples, cross.samples.join('\n'));
  const values = cross.weight.map((value, sample) => (sample % 6 === 0 ? null : value));
  return {
    folder: at,
    files,
    chromosomes: ['1', '2', 'X'],
    phenotypes: { samples: cross.samples, trait: { name: 'weight', values }, covariates: [] },
  };
}

function withValues(given: Example, change: (value: number, at: number) => number | null): Example {
  const values = given.phenotypes.trait.values.map((value, at) =>
    value === null ? null : change(Number(value), at),
  );
  return { ...given, phenotypes: { ...given.phenotypes, trait: { name: 'changed', values } } };
}

async function scanOf(
  markers: Marker[],
  { program = 'gemma', seconds = 600, covariates = [] as { name: string; values: number[] }[] } = {},
) {
  const phenotypes = { samples: cross.samples, trait: { name: 'weight', values: cross.weight }, covariates };
  const inputs = await writeInputs(folder(), phenotypes, { samples: cross.samples, markers }, 0.01);
  const scan = await scanGenome(inputs, {
    program: await findGemma(program),
    cache: new KinshipCache(folder(), 1e9),
    seconds,
  });
  return { ...scan, outcome: outcomeOf(inputs, scan) };
}

const MARKERS: Marker[] = cross.markers.map(({ name, chr, mb, dosages }) => ({
  name,
  chr,
  bp: mb * 1e6,
  alleles: ['A', 'B'],
  dosages: Float64Array.from(dosages),
}));

describeWith(['gemma'], 'a genome scan', () => {
  it('gives the plain loop’s p-values on the BXD example', async () => {
    const bxd = await bxdExample(folder());
    const scan = await scanExample(bxd);
    // The benchmark compares every chromosome.
    const plain = await plainLoop({ ...bxd, chromosomes: ['1', '12', 'X'] });
    expect(plain.size).toBe(636 + 308 + 193);
    expect(disagreement(scan, plain)).toBeLessThan(1e-4);
    expect(scan.associations).toHaveLength(7320);
    const [best] = scan.associations.toSorted((a, b) => a.p - b.p);
    expect([best!.chr, Math.floor(best!.bp! / 1e5), best!.p.toExponential(2)]).toEqual([
      '1',
      1919,
      '3.52e-4',
    ]);
  });

  it('equals the plain loop with missing calls, a covariate, a cut-off and samples in another order', async () => {
    const given = example();
    writeFileSync(join(given.folder, 'covariates'), cross.age.map((age) => `1 ${age}\n`).join(''));
    const plain = await plainLoop(given, { both: ['-maf', '0.4'], lmm: ['-c', 'covariates'] });
    const { samples, trait } = given.phenotypes;
    const phenotypes = {
      samples: samples.toReversed(),
      trait: { ...trait, values: trait.values.toReversed() },
      covariates: [{ name: 'age', values: cross.age.toReversed() }],
    };
    const scan = await scanExample({ ...given, phenotypes }, 0.4);
    expect(plain.size).toBeLessThan(cross.markers.length);
    expect(scan.associations.map(({ name }) => name)).toEqual([...plain.keys()]);
    expect(disagreement(scan, plain)).toBeLessThan(1e-4);
  });

  it('reuses kinship for the same samples only, and gives the same p-values at any scale', async () => {
    const given = example();
    const first = await scanExample(given);
    const pValues = new Map(first.associations.map(({ name, p }) => [name, p]));
    for (const change of [
      (value: number) => value * 1e-9,
      (value: number) => value + 1e8,
      (value: number) => value - cross.weight[1]! - 9,
    ]) {
      const scan = await scanExample(withValues(given, change));
      expect(scan.cached).toBe(3);
      expect(disagreement(scan, pValues)).toBeLessThan(1e-4);
    }
    const fewer = await scanExample(withValues(given, (value, at) => (at === 1 ? null : value)));
    expect([first.cached, fewer.cached]).toEqual([0, 0]);
  });

  it('takes one chromosome, odd names and unknown positions, and says what it did', async () => {
    const [first, second, third, ...rest] = MARKERS.filter(({ chr }) => chr === '1') as [
      Marker,
      Marker,
      Marker,
    ];
    const { table, outcome } = await scanOf([
      { ...first, name: '=a b,\t$(c)' },
      { ...second, chr: 'chr01', bp: undefined },
      { ...third, chr: undefined },
      { ...third, chr: '2', dosages: third.dosages.map(() => 2) },
      ...rest,
    ]);
    const rows = table
      .join('')
      .split('\n')
      .map((row) => row.split('\t').slice(0, 3));
    expect(rows.slice(0, 3)).toEqual([
      ['chr', 'rs', 'ps'],
      ['1', '%3Da%20b,%09$(c)', '5000000'],
      ['1', second.name, '-9'],
    ]);
    expect(outcome.notes).toEqual([
      '1 marker was left out: no chromosome is given.',
      '1 marker was left out: the minor allele is absent or rarer than the cut-off.',
      expect.stringContaining('All markers lie on one chromosome'),
      '1 marker with no position in Mb could be tested, but not drawn.',
    ]);
  });

  it('goes on when a covariate explains every marker of a chromosome', async () => {
    const male = cross.samples.map((_, at) => at % 2);
    const onY = { ...MARKERS[0]!, chr: 'Y', dosages: Float64Array.from(male, (is) => 2 * is) };
    const { outcome } = await scanOf([onY, ...MARKERS], { covariates: [{ name: 'sex', values: male }] });
    expect(outcome.peaks.map(({ chr }) => chr)).toEqual(['1', '2', 'X']);
    expect(outcome.notes).toEqual(['1 marker was left out: the covariates explain the calls.']);
  });
});

describe('a scan that cannot be done', () => {
  const standIn = (script: string) => {
    const path = join(folder(), 'gemma');
    writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return path;
  };

  it('says how to install GEMMA', async () => {
    await expect(scanOf(MARKERS, { program: join(root, 'absent') })).rejects.toThrow('apt install gemma');
  });

  it.each([
    ['echo out of luck >&2; exit 3', 'exited with status 3'],
    ['echo out of luck', 'it used none of the'],
  ])('keeps what “%s” printed', async (script, message) => {
    await expect(scanOf(MARKERS, { program: standIn(script) })).rejects.toMatchObject({
      message: expect.stringContaining(message),
      output: expect.stringContaining('out of luck'),
    });
  });

  it('stops GEMMA at the time limit', async () => {
    await expect(scanOf(MARKERS, { program: standIn('exec sleep 600'), seconds: 0.2 })).rejects.toThrow(
      'time limit',
    );
  });

  it('says why no marker is left', async () => {
    await expect(scanOf(MARKERS.map((marker) => ({ ...marker, chr: undefined })))).rejects.toThrow(
      'No marker can be tested in these samples. 36 markers were left out: no chromosome is given.',
    );
  });

  it('refuses BIMBAM dosages that do not fit the list of samples', async () => {
    const { files, phenotypes } = example();
    writeFileSync(files.samples, cross.samples.slice(1).join('\n'));
    await expect(writeInputs(folder(), phenotypes, await readBimbam(files), 0.01)).rejects.toThrow(
      'geno, line 1: it has 48 dosages, but samples lists 47',
    );
  });
});

describe('the kinship cache', () => {
  it('drops the least recently used when it is over its size', async () => {
    const at = folder();
    const cache = new KinshipCache(at, 20);
    for (const [age, key] of ['a', 'b', 'c'].entries()) {
      await cache.put(key, new Uint8Array(10));
      utimesSync(join(at, key), age, age);
    }
    await cache.get('a');
    await cache.trim();
    expect(readdirSync(at).sort()).toEqual(['a', 'c']);
  });
});
