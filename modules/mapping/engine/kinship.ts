import { createReadStream } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { type GemmaCall, GemmaFailure, markersAnalysed, runGemma } from './gemma-program.js';
import { type Chromosome, genotypeFile, type ScanInputs, TRAIT_FILE } from './inputs.js';
import type { KinshipCache } from './kinship-cache.js';

/**
 * GEMMA's kinship is a mean over markers. So that of all chromosomes but one is the mean of theirs, weighted by
 * their numbers of markers, and each is computed once. Only the weighted sum is kept in memory, and only
 * for the mapped samples: GEMMA ignores the other rows and columns.
 */
export class Kinship {
  private readonly sum: Float64Array;
  private markers = 0;

  constructor(
    private readonly inputs: ScanInputs,
    private readonly call: GemmaCall,
    private readonly cache: KinshipCache,
  ) {
    this.sum = new Float64Array(inputs.design.used.length ** 2);
  }

  /** Gets the chromosome's own matrix, and says whether the cache had it. */
  async prepare(chromosome: Chromosome): Promise<boolean> {
    const key = chromosome.content.copy().update(this.call.program.stamp).digest('hex');
    const cached = await this.cache.get(key);
    const isWhole = cached?.length === this.sum.byteLength;
    const bytes = isWhole ? cached : new Uint8Array((await this.compute(chromosome)).buffer);
    if (!isWhole) await this.cache.put(key, bytes);
    await writeFile(this.ownPath(chromosome), bytes);
    return isWhole;
  }

  /** In a fixed order, so that the same data always gives the same digits. */
  async addUp(): Promise<void> {
    const { sum } = this;
    for (const chromosome of this.inputs.chromosomes) {
      const weight = chromosome.markers.length;
      (await this.own(chromosome)).forEach((value, at) => (sum[at] = (sum[at] ?? 0) + weight * value));
      this.markers += weight;
    }
  }

  /** Writes the kinship of the other chromosomes or, if there are none, its own. */
  async writeWithout(chromosome: Chromosome, path: string): Promise<void> {
    const { sum, markers } = this;
    const { used, genotyped } = this.inputs.design;
    const weight = this.inputs.chromosomes.length > 1 ? chromosome.markers.length : 0;
    const matrix = (await this.own(chromosome)).map(
      (value, at) => ((sum[at] ?? 0) - weight * value) / (markers - weight),
    );
    function* lines(): Generator<string> {
      const cells = new Float64Array(genotyped);
      let [row, text] = [0, ''];
      for (let sample = 0; sample < genotyped; sample++) {
        if (used[row] === sample) {
          used.forEach((other, column) => (cells[other] = matrix[row * used.length + column] ?? NaN));
          row++;
        } else cells.fill(0);
        text += `${cells.join('\t')}\n`;
        if (text.length < 1e6) continue;
        yield text;
        text = '';
      }
      yield text;
    }
    await writeFile(path, lines());
  }

  private async compute(chromosome: Chromosome): Promise<Float64Array> {
    const { folder, design, maf } = this.inputs;
    const name = `${chromosome.prefix}.gk`;
    const args = ['-g', genotypeFile(chromosome), '-p', TRAIT_FILE, '-maf', String(maf), '-gk', '1'];
    const output = await runGemma(this.call, [...args, '-outdir', '.', '-o', name]);
    const counted = markersAnalysed(output);
    if (counted !== chromosome.markers.length) {
      throw new GemmaFailure(
        `it used ${counted ?? 'none'} of the ${chromosome.markers.length} markers that it was given for kinship`,
        output,
      );
    }

    const path = join(folder, `${name}.cXX.txt`);
    const matrix = new Float64Array(this.sum.length).fill(NaN);
    let [sample, row] = [0, 0];
    for await (const line of createInterface({ input: createReadStream(path) })) {
      if (design.used[row] !== sample++) continue;
      const cells = line.split('\t');
      matrix.set(
        design.used.map((other) => Number.parseFloat(cells[other] ?? '')),
        row++ * design.used.length,
      );
    }
    await rm(path);
    if (!matrix.every(Number.isFinite)) throw new GemmaFailure('its kinship matrix is incomplete', output);
    return matrix;
  }

  private async own(chromosome: Chromosome): Promise<Float64Array> {
    // A copy, because a small Buffer may lie unaligned in a shared pool.
    return new Float64Array(new Uint8Array(await readFile(this.ownPath(chromosome))).buffer);
  }

  private ownPath({ prefix }: Chromosome): string {
    return join(this.inputs.folder, `${prefix}.kinship`);
  }
}
