import type { Role } from '../../formats/index.js';
import type { StagedFile, Staging } from '../../staging/index.js';
import { quoted } from '../../words/index.js';

const ROLE_WORDS: Record<Role, string> = {
  pheno: 'Values',
  phenose: 'Standard errors',
  phenonum: 'Individuals per average',
  phenocovar: 'Descriptions of the traits',
  geno: 'Genotypes',
  founder_geno: 'Genotypes of the founders',
  gmap: 'Genetic map',
  pmap: 'Physical map',
  covar: 'Attributes of the samples',
};
const SEPARATOR_WORDS: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  ' ': 'spaces',
};

function rowOf({ role, transposed }: StagedFile): string {
  if (role === 'phenocovar') return 'trait';
  if (role === 'gmap' || role === 'pmap') return 'marker';
  if (role === 'covar' || !transposed) return 'sample';
  return role === 'geno' || role === 'founder_geno' ? 'marker' : 'trait';
}

function describeReading(file: StagedFile): string {
  const { separator, encoding, decimalMark } = file.readAs;
  return [
    `A row for each ${rowOf(file)}`,
    file.chosen.headerLine === 0 ? 'no header' : `header on line ${file.headerLine}`,
    `${SEPARATOR_WORDS[separator] ?? quoted(separator)} between cells`,
    `decimal ${decimalMark === ',' ? 'comma' : 'point'}`,
    encoding.toUpperCase(),
  ].join(', ');
}

/** What each of the files that were found was taken to be. */
export function sourcesView(staging: Staging): object {
  const { controlFile, entries, study } = staging.bundle();
  const files = staging.sources.files();
  const used = new Set([controlFile, ...files.map(({ name }) => name)]);
  return {
    controlFile,
    authors: study.authors?.join(', '),
    date: study.date?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3'),
    tables: files.map((file) => ({
      name: file.name,
      role: ROLE_WORDS[file.role],
      reading: describeReading(file),
    })),
    unused: entries.map(({ name }) => name).filter((name) => !used.has(name)),
  };
}
