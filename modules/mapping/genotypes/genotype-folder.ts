import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { InputFile } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { nameKey, quoted } from '../../words/index.js';

const BIMBAM = /^(.+?)(?:[._]geno\.txt|(?:[._]geno)?\.bimbam(?:\.txt)?)(?:\.gz)?$/i;
const CONTROL = /\.(json|ya?ml)$/i;
const WHOLE = /\.(geno|geno\.gz|zip|tar\.gz|tgz)$/i;
/** What a bare name, such as a population's, is tried with. */
const ENDINGS = [
  '',
  '.geno',
  '.geno.gz',
  '_geno.txt',
  '_geno.txt.gz',
  '.bimbam',
  '.yaml',
  '.yml',
  '.json',
  '.zip',
];

/** The files of one set of genotypes. BIMBAM's are the dosages, the markers and the samples, in that order. */
export interface FolderSet {
  format: 'bimbam' | 'bundle';
  name: string;
  files: InputFile[];
  /** Changes when any of the files does. */
  stamp: string;
}

/** The admin's folder of genotype files. A name is only ever looked up in its listing, so none leads out of it. */
export class GenotypeFolder {
  private constructor(
    private readonly path: string,
    private readonly names: readonly string[],
  ) {}

  static async open(path: string): Promise<GenotypeFolder> {
    const entries = await readdir(path, { withFileTypes: true }).catch(() => {
      throw new Refusal(
        'unavailable',
        'The server’s genotype folder cannot be read. Ask an admin to check GREENROOM_GENOTYPE_DIR.',
      );
    });
    const names = entries
      .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
      .map(({ name }) => name);
    return new GenotypeFolder(path, names.sort());
  }

  async find(wanted: string): Promise<FolderSet | undefined> {
    const name = this.first(ENDINGS.map((ending) => wanted + ending));
    if (name === undefined) return undefined;
    const stem = BIMBAM.exec(name)?.[1];
    const names = stem === undefined ? await this.bundleWith(name) : this.bimbamWith(name, stem);
    const files = names.map((each) => ({ name: each, path: join(this.path, each) }));
    const stamps = files.map(async (file) => {
      const { size, mtimeMs } = await stat(file.path).catch(() => {
        throw unusable(`${quoted(file.name)} cannot be read.`);
      });
      return `${file.name} ${size} ${mtimeMs}`;
    });
    return {
      format: stem === undefined ? 'bundle' : 'bimbam',
      name,
      files,
      stamp: (await Promise.all(stamps)).join('/'),
    };
  }

  /** An exact spelling is preferred. */
  private first(candidates: readonly string[]): string | undefined {
    return candidates
      .map(
        (wanted) =>
          this.names.find((name) => name === wanted) ??
          this.names.find((name) => nameKey(name) === nameKey(wanted)),
      )
      .find((name) => name !== undefined);
  }

  private bimbamWith(name: string, stem: string): string[] {
    const list = (what: string, words: string[]): string => {
      const candidates = words.flatMap((word) => [`${stem}_${word}.txt`, `${stem}.${word}.txt`]);
      const found = this.first(candidates.flatMap((each) => [each, `${each}.gz`]));
      if (found === undefined)
        throw unusable(
          `${quoted(name)} has no list of its ${what} beside it, named ${quoted(candidates[0] ?? '')}.`,
        );
      return found;
    };
    return [name, list('markers', ['snps', 'anno', 'markers']), list('samples', ['samples'])];
  }

  /** A table of calls means nothing without its codes and maps, so it is read through the control file that lists it. */
  private async bundleWith(name: string): Promise<string[]> {
    if (WHOLE.test(name)) return [name];
    const isControl = CONTROL.test(name);
    for (const control of isControl ? [name] : this.names.filter((each) => CONTROL.test(each))) {
      const listed = await this.listedIn(control);
      if (!isControl && !listed.some((each) => nameKey(each) === nameKey(name))) continue;
      const found = listed.map((each) => {
        const file = this.first([each]);
        if (file === undefined)
          throw unusable(`${quoted(control)} lists ${quoted(each)}, which is not there.`);
        return file;
      });
      return [control, ...new Set(found)];
    }
    throw unusable(`no R/qtl2 control file lists ${quoted(name)}, so its codes and maps are unknown.`);
  }

  /** Nothing if it cannot be parsed: reading it as a bundle then says why. */
  private async listedIn(control: string): Promise<string[]> {
    const { parseDocument } = await import('yaml');
    const text = await readFile(join(this.path, control), 'utf8').catch(() => '');
    const settings = (parseDocument(text, { schema: 'failsafe' }).toJS() ?? {}) as Record<string, unknown>;
    return ['geno', 'gmap', 'pmap']
      .flatMap((key) => settings[key])
      .filter((name) => typeof name === 'string');
  }
}

function unusable(why: string): Refusal {
  return new Refusal('conflict', `In the server’s genotype folder, ${why} Ask an admin to put that right.`);
}
