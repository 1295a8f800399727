import { createHash, type Hash } from 'node:crypto';
import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chromosomeKey, compareChromosomes } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import { counted } from '../../words/index.js';
import { type Design, designOf } from './design.js';
import type { Genotypes, Marker } from './genotypes.js';
import type { Phenotypes } from './matching.js';

/** GEMMA's own defaults. */
export const DEFAULT_MAF = 0.01;
const MOST_MISSING = 0.05;
const MOST_CHROMOSOMES = 500;
const BUFFERED_CHARACTERS = 8e6;

export const TRAIT_FILE = 'trait.txt';
export const COVARIATES_FILE = 'covariates.txt';

export interface Chromosome {
  name: string;
  /** Its files start with this, which holds nothing of a user's. */
  prefix: string;
  /** Those in its file, where each goes by its place in this list. */
  markers: Omit<Marker, 'dosages'>[];
  /** Of its genotypes and the choice of samples: all that its kinship depends on. */
  content: Hash;
}

/** A folder with everything that GEMMA is to read. */
export interface ScanInputs {
  folder: string;
  design: Design;
  maf: number;
  chromosomes: Chromosome[];
  notes: string[];
}

const DROPS = {
  unplaced: 'no chromosome is given',
  missing: `over ${MOST_MISSING * 100}% of the calls are missing`,
  rare: 'the minor allele is absent or rarer than the cut-off',
} as const;
type Drop = keyof typeof DROPS;

export function genotypeFile({ prefix }: Chromosome): string {
  return `${prefix}.geno.txt`;
}

/**
 * Writes a BIMBAM file for each chromosome. Samples that are not mapped stay in them, with no trait value,
 * because GEMMA's kinship fills a missing call with the mean of all samples.
 */
export async function writeInputs(
  folder: string,
  phenotypes: Phenotypes,
  genotypes: Genotypes,
  maf: number,
): Promise<ScanInputs> {
  const design = designOf(phenotypes, genotypes.samples);
  const places = new Map(design.used.map((sample, at) => [sample, at]));
  const table = (columns: number[][]): string =>
    genotypes.samples
      .map((_, sample) => `${columns.map((column) => column[places.get(sample) ?? -1] ?? 'NA').join('\t')}\n`)
      .join('');
  await writeFile(join(folder, TRAIT_FILE), table([design.trait]));
  await writeFile(join(folder, COVARIATES_FILE), table([design.used.map(() => 1), ...design.covariates]));

  const files = new ChromosomeFiles(folder, design.used);
  const dropped = new Map<Drop, number>();
  let [unusable, highest] = [0, 0];
  for await (const marker of genotypes.markers) {
    unusable += marker.unusable ?? 0;
    for (const dosage of marker.dosages) if (dosage > highest) highest = dosage;
    const drop = marker.chr === undefined ? 'unplaced' : filtered(marker.dosages, design.used, maf);
    if (drop) dropped.set(drop, (dropped.get(drop) ?? 0) + 1);
    else await files.add(marker);
  }
  await files.flush();

  const notes = Array.from(
    dropped,
    ([drop, count]) => `${counted(count, 'marker was', 'markers were')} left out: ${DROPS[drop]}.`,
  );
  if (unusable > 0) {
    notes.push(
      `Across all genotyped samples, ${counted(unusable, 'call')} counted as missing, being undeclared, only partly known, or of a marker with more than two alleles.`,
    );
  }
  const chromosomes = [...files.chromosomes.values()].sort((a, b) => compareChromosomes(a.name, b.name));
  if (chromosomes.length === 0)
    throw new Refusal('conflict', ['No marker can be tested in these samples.', ...notes].join(' '));
  if (highest <= 1) {
    notes.push(
      'No dosage is above 1. GEMMA expects 0 to 2, so if 1 is a homozygote, its allele frequencies, which the cut-off applies to, are half the true ones.',
    );
  }
  return { folder, design, maf, chromosomes, notes: [...(genotypes.notes ?? []), ...notes] };
}

/** GEMMA's own filters, applied first so as to say why markers went, and because it cannot take a file that they empty. */
function filtered(dosages: Float64Array, used: readonly number[], maf: number): Drop | undefined {
  let [called, sum, first, varies] = [0, 0, NaN, false];
  for (const sample of used) {
    const dosage = dosages[sample] ?? NaN;
    if (Number.isNaN(dosage)) continue;
    if (called++ === 0) first = dosage;
    varies ||= dosage !== first;
    sum += dosage;
  }
  if ((used.length - called) / used.length > MOST_MISSING) return 'missing';
  const frequency = sum / (2 * called);
  return !varies || frequency < maf || frequency > 1 - maf ? 'rare' : undefined;
}

/** Markers may come in any order, and need not fit in memory. */
class ChromosomeFiles {
  readonly chromosomes = new Map<string, Chromosome>();
  private readonly waiting = new Map<Chromosome, string>();
  private characters = 0;

  constructor(
    private readonly folder: string,
    private readonly used: readonly number[],
  ) {}

  async add({ dosages, ...marker }: Marker): Promise<void> {
    const chromosome = this.named(marker.chr ?? '');
    const line = `${chromosome.markers.push(marker) - 1},A,B,${dosages.join(',').replaceAll('NaN', 'NA')}\n`;
    this.waiting.set(chromosome, (this.waiting.get(chromosome) ?? '') + line);
    this.characters += line.length;
    if (this.characters > BUFFERED_CHARACTERS) await this.flush();
  }

  async flush(): Promise<void> {
    for (const [chromosome, text] of this.waiting) {
      chromosome.content.update(text);
      await appendFile(join(this.folder, genotypeFile(chromosome)), text);
    }
    this.waiting.clear();
    this.characters = 0;
  }

  private named(name: string): Chromosome {
    const known = this.chromosomes.get(chromosomeKey(name));
    if (known) return known;
    const { size } = this.chromosomes;
    if (size === MOST_CHROMOSOMES) {
      throw new Refusal(
        'conflict',
        `The markers lie on more than ${size} chromosomes. Check that the map’s columns are the right way round.`,
      );
    }
    const content = createHash('sha256').update(`${this.used.join()}\n`);
    const chromosome = { name, prefix: `part${size + 1}`, markers: [], content };
    this.chromosomes.set(chromosomeKey(name), chromosome);
    return chromosome;
  }
}
