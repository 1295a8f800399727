import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isFormula } from '../../formats/index.js';
import { type GemmaCall, GemmaFailure, markersAnalysed, runGemma } from './gemma-program.js';
import type { MarkerPlace } from './genotypes.js';
import { type Chromosome, COVARIATES_FILE, genotypeFile, type ScanInputs, TRAIT_FILE } from './inputs.js';
import type { Kinship } from './kinship.js';

/** GEMMA's mark for an unknown position. */
const NOWHERE = -9;

export interface Association extends MarkerPlace {
  chr: string;
  /** Of the likelihood-ratio test; `NaN` where GEMMA's fit did not converge. */
  p: number;
}

export interface ChromosomeResult {
  header: string;
  /** GEMMA's rows, with the markers' own names, places and alleles. */
  rows: string;
  associations: Association[];
  log: string;
}

/** GEMMA's tables have no quoting, and are opened by programs that split at spaces or evaluate formulas. */
function asField(text: string): string {
  const encoded = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
  const field = text.replace(/[\s"\p{Cc}]/gu, encoded);
  return isFormula(field) ? field.replace(/^./, encoded) : field;
}

/** `gemma -lmm 2` on one chromosome's markers. There is no result if the covariates explain them all. */
export async function associate(
  inputs: ScanInputs,
  call: GemmaCall,
  kinship: Kinship,
  chromosome: Chromosome,
): Promise<ChromosomeResult | undefined> {
  const { folder, design, maf } = inputs;
  const { prefix, markers, name: chr } = chromosome;
  const kinshipFile = `${prefix}.loco.cXX.txt`;
  await kinship.writeWithout(chromosome, join(folder, kinshipFile));
  const output = await runGemma(call, [
    ...['-g', genotypeFile(chromosome), '-p', TRAIT_FILE, '-k', kinshipFile],
    ...(design.covariates.length > 0 ? ['-c', COVARIATES_FILE] : []),
    ...['-maf', String(maf), '-lmm', '2', '-outdir', '.', '-o', prefix],
  ]).catch((error: unknown) => {
    // It crashes when no marker is left, as on chromosome Y with sex as a covariate.
    if (!(error instanceof GemmaFailure) || markersAnalysed(error.output) !== 0) throw error;
  });
  await rm(join(folder, kinshipFile));
  if (output === undefined) return undefined;

  // It reports some errors only by printing them.
  const written = (ending: string): Promise<string> =>
    readFile(join(folder, `${prefix}.${ending}.txt`), 'utf8').catch(() => {
      throw new GemmaFailure('it wrote no results', output);
    });
  const [header = '', ...lines] = (await written('assoc')).trimEnd().split('\n');
  const columns = header.split('\t');
  const associations: Association[] = [];
  let rows = '';
  for (const line of lines) {
    const cells = new Map(line.split('\t').map((cell, at) => [columns[at], cell]));
    const [marker, p] = [markers[Number(cells.get('rs'))], cells.get('p_lrt')];
    if (!marker || !p) throw new GemmaFailure('its table of results cannot be read', output);
    const { name, bp, cm, alleles } = marker;
    cells
      .set('chr', asField(chr))
      .set('rs', asField(name))
      .set('ps', String(bp ?? NOWHERE));
    cells.set('allele1', asField(alleles[0])).set('allele0', asField(alleles[1]));
    rows += `${[...cells.values()].join('\t')}\n`;
    associations.push({ name, chr, bp, cm, p: Number(p) });
  }
  return { header, rows, associations, log: `## Chromosome ${asField(chr)}\n${await written('log')}` };
}
