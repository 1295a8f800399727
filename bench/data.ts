import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sampleNames, seededRandom } from '../test/support/made-up.js';

export type Size = 'usual' | 'large';

export interface Variant {
  /** Samples are in rows. */
  transposed?: boolean;
  /** No cell is a number, and hardly any two in a row or column are alike. */
  wrong?: boolean;
}

export interface DataSet {
  label: string;
  kind: 'expression' | 'genotypes';
  /** The file of values or calls, which is tab-separated. */
  table: string;
  /** What `greenroom check` is given. */
  files: string[];
  /** What is uploaded: a server also wants the annotation of probe sets that are new to it. */
  upload: string[];
  features: number;
  samples: string[];
}

interface Matrix {
  features: readonly string[];
  samples: readonly string[];
  cell: (feature: number, sample: number) => string;
}

const TRAITS: Record<Size, number> = { usual: 45_000, large: 450_000 };
const SEED = 8;

/** A number in [0, 1) for each cell, whichever way round the table is written. */
function noise(feature: number, sample: number): number {
  let word = Math.imul(feature + SEED, 0x9e3779b1) ^ Math.imul(sample + 1, 0x85ebca77);
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return ((word ^ (word >>> 16)) >>> 0) / 2 ** 32;
}

function writeMatrix(path: string, { features, samples, cell }: Matrix, transposed: boolean): void {
  const [rows, columns] = transposed ? [samples, features] : [features, samples];
  const file = openSync(path, 'w');
  let text = `id\t${columns.join('\t')}\n`;
  rows.forEach((name, row) => {
    text += name;
    for (let column = 0; column < columns.length; column++) {
      text += transposed ? cell(column, row) : cell(row, column);
      if (text.length < 16_000) continue;
      writeFileSync(file, text);
      text = '';
    }
    text += '\n';
  });
  writeFileSync(file, text);
  closeSync(file);
}

export function probeSetName(at: number): string {
  return `${1_400_001 + at}_at`;
}

/** Averages on a log2 scale, with three decimals. One in 200 is missing. */
function averages(count: number, samples: string[], wrong: boolean): Matrix {
  const random = seededRandom(SEED);
  const levels = Array.from({ length: count }, () => Math.floor(4000 + 7000 * random()));
  const texts = Array.from({ length: 12_000 }, (_, at) => `\t${(at / 1000).toFixed(3)}${wrong ? '?' : ''}`);
  return {
    features: levels.map((_, at) => probeSetName(at)),
    samples,
    cell: (feature, sample) =>
      !wrong && noise(feature, -2 - sample) < 0.005
        ? '\tNA'
        : (texts[(levels[feature] ?? 0) + Math.floor(1000 * noise(feature, sample))] ?? ''),
  };
}

function annotation(count: number): string {
  const lines = Array.from({ length: count }, (_, at) => {
    const mb = (3 + 50 * noise(at, -1)).toFixed(6);
    return `${probeSetName(at)}\tGm${at + 1}\t${1 + (at % 19)}\t${mb}\tmade-up gene ${at + 1}\t${100_001 + at}\t+\t-\n`;
  });
  return `id\tsymbol\tchr\tmb\tdescription\tgeneid\tstrand_gene\tstrand_probe\n${lines.join('')}`;
}

function json(content: object): (path: string) => void {
  return (path) => writeFileSync(path, JSON.stringify(content));
}

/** Inbred lines, whose parent changes about once in 100 markers. One call in 100 is missing. */
function calls(markers: string[], samples: string[]): Matrix {
  const parents = new Uint8Array(markers.length * samples.length);
  for (let at = 0; at < parents.length; at++) {
    const before = parents[at - samples.length];
    parents[at] = before === undefined ? Number(noise(at, 0) < 0.5) : before ^ Number(noise(at, 0) < 0.01);
  }
  return {
    features: markers,
    samples,
    cell(marker, sample) {
      const at = marker * samples.length + sample;
      if (noise(at, 1) < 0.01) return '\t-';
      return parents[at] ? '\tB' : '\tD';
    },
  };
}

/** Seeded made-up files, each written when it is first asked for. */
export class MadeUpData {
  constructor(
    readonly folder: string,
    private readonly scale: number,
  ) {}

  expression(size: Size, { transposed = false, wrong = false }: Variant = {}): DataSet {
    const label = [size, transposed && 'transposed', wrong && 'every cell wrong'].filter(Boolean).join(', ');
    const [features, samples] = [this.scaled(TRAITS[size]), sampleNames(100)];
    const control = { averages: 'averages.tsv', pheno_transposed: !transposed };
    const [table = '', ...controls] = this.written(label, {
      'averages.tsv': (path) => writeMatrix(path, averages(features, samples, wrong), transposed),
      'plain.json': json(control),
      'annotated.json': json({ ...control, annotation: 'annotation.tsv' }),
    });
    const annotated = this.written(size, {
      'annotation.tsv': (path) => writeFileSync(path, annotation(features)),
    });
    const [files, upload] = [
      [table, ...controls.slice(0, 1)],
      [table, ...controls.slice(1), ...annotated],
    ];
    return { label, kind: 'expression', table, files, upload, features, samples };
  }

  genotypes({ transposed = false }: Variant = {}): DataSet {
    const label = transposed ? 'genotypes, transposed' : 'genotypes';
    const [features, samples] = [this.scaled(12_000), sampleNames(1200, 'RI')];
    const markers = Array.from({ length: features }, (_, at) => `rs${3_000_001 + at}`);
    const perChromosome = Math.ceil(features / 19);
    const positions = markers.map(
      (name, at) =>
        `${name}\t${1 + Math.floor(at / perChromosome)}\t${((60 * (at % perChromosome)) / perChromosome).toFixed(3)}\n`,
    );
    const control = {
      crosstype: 'risib',
      geno: 'geno.tsv',
      geno_transposed: !transposed,
      gmap: 'gmap.tsv',
      genotypes: { B: 1, D: 2 },
      'na.strings': ['-'],
    };
    const files = this.written(label, {
      'geno.tsv': (path) => writeMatrix(path, calls(markers, samples), transposed),
      'gmap.tsv': (path) => writeFileSync(path, `marker\tchr\tpos\n${positions.join('')}`),
      'control.json': json(control),
    });
    return { label, kind: 'genotypes', table: files[0] ?? '', files, upload: files, features, samples };
  }

  private scaled(count: number): number {
    return Math.max(50, Math.round(count * this.scale));
  }

  private written(label: string, writers: Record<string, (path: string) => void>): string[] {
    const folder = join(this.folder, label.replace(/\W+/g, '-'));
    mkdirSync(folder, { recursive: true });
    return Object.entries(writers).map(([name, write]) => {
      const path = join(folder, name);
      if (!existsSync(path)) write(path);
      return path;
    });
  }
}
