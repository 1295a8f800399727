import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { parseNumber } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { counted, quoted } from '../../words/index.js';
import type { Genotypes, Marker, MarkerPlace } from '../engine/genotypes.js';

/** Paths. Any of them may be gzipped. */
export interface BimbamFiles {
  /** A line for each marker: its name, two alleles, and a dosage for each sample. */
  dosages: string;
  /** A line for each marker: its name, position in base pairs, chromosome and perhaps cM. */
  markers: string;
  /** A name on each line, in the order of the dosages. */
  samples: string;
}

const SEPARATOR = /[ ,\t]+/;

function faultIn(path: string, line: number, what: string): Refusal {
  return new Refusal(
    'conflict',
    `${basename(path)}, line ${line}: ${what} Ask an admin to mend the file in the genotype folder.`,
  );
}

async function* linesOf(path: string): AsyncGenerator<[text: string, line: number]> {
  const file = createReadStream(path);
  // The error of either stream reaches the loop below.
  const input = path.endsWith('.gz') ? pipeline(file, createGunzip(), () => undefined) : file;
  let line = 0;
  try {
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      line++;
      if (text.trim() !== '') yield [text.trim(), line];
    }
  } catch (error) {
    throw faultIn(
      path,
      line + 1,
      `the file cannot be read (${(error as NodeJS.ErrnoException).code ?? 'damaged'}).`,
    );
  } finally {
    file.destroy();
  }
}

/** Dosages are passed on as they are, so results equal GEMMA's on the same files. */
export async function readBimbam(files: BimbamFiles): Promise<Genotypes> {
  const samples: string[] = [];
  for await (const [name] of linesOf(files.samples)) samples.push(name);

  const places = new Map<string, MarkerPlace>();
  for await (const [text, line] of linesOf(files.markers)) {
    const [name = '', ...rest] = text.split(SEPARATOR);
    const [bp, chr, cm] = rest.map((field) => (field === 'NA' || field === '-9' ? undefined : field));
    const position = parseNumber(bp ?? '');
    if (rest.length < 2 || (bp !== undefined && position === undefined)) {
      throw faultIn(
        files.markers,
        line,
        'a marker needs its name, position in base pairs and chromosome, in that order.',
      );
    }
    places.set(name, { name, chr, bp: position, cm: parseNumber(cm ?? '') });
  }

  async function* markers(): AsyncGenerator<Marker> {
    for await (const [text, line] of linesOf(files.dosages)) {
      const [name = '', first = '', second = '', ...cells] = text.split(SEPARATOR);
      if (cells.length !== samples.length) {
        const listed = `${basename(files.samples)} lists ${counted(samples.length, 'sample')}`;
        throw faultIn(files.dosages, line, `it has ${counted(cells.length, 'dosage')}, but ${listed}.`);
      }
      const dosages = new Float64Array(cells.length);
      cells.forEach((cell, at) => {
        const dosage = Number(cell);
        if (cell !== 'NA' && !(dosage >= 0 && dosage <= 2))
          throw faultIn(files.dosages, line, `${quoted(cell)} is neither a dosage from 0 to 2 nor NA.`);
        dosages[at] = dosage;
      });
      yield { name, ...places.get(name), alleles: [first, second], dosages };
    }
  }
  return { samples, markers: markers() };
}
