import type { Kind } from '../kind.js';
import type { Role } from '../role.js';

/** Each known field with the other ways in which people head its column, as `headerKey` gives them. */
type Spellings = Readonly<Record<string, string>>;

const CHROMOSOME = 'chromosome chrom';
const MEGABASES = 'mbp posmb positionmb posmbp positionmbp mbposition megabases';
const CENTIMORGANS = 'poscm positioncm cmposition centimorgans';
const MARKER = { chr: CHROMOSOME, sequence: 'seq', source: '' };

const PHENOTYPE: Spellings = {
  description: 'desc descriptions traitdescription phenotypedescription',
  units: 'unit unitofmeasure unitofmeasurement unitsofmeasurement',
  pubmedid: 'pmid pubmed',
};
const PROBE_SET: Spellings = {
  symbol: 'genesymbol',
  chr: CHROMOSOME,
  mb: `${MEGABASES} pos position`,
  description: 'desc genedescription genetitle',
  geneid: 'entrezgeneid entrezid entrezgene entrez ncbigeneid',
  strand_gene: 'genestrand',
  strand_probe: 'probestrand',
};
const GENETIC_MAP: Spellings = { ...MARKER, cm: `${CENTIMORGANS} pos position`, mb: MEGABASES };
const PHYSICAL_MAP: Spellings = { ...MARKER, cm: CENTIMORGANS, mb: `${MEGABASES} pos position` };
const SAMPLE: Spellings = { aliases: 'alias name2 synonym synonyms', symbol: '', sex: 'gender' };

export const NUMERIC_FIELDS: readonly string[] = ['cm', 'mb'];

/** A header without its letter case, spaces and punctuation. */
export function headerKey(header: string): string {
  return header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function spellingsOf(role: Role, kind: Kind): Spellings {
  if (role === 'phenocovar') return kind === 'expression' ? PROBE_SET : PHENOTYPE;
  if (role === 'pmap') return PHYSICAL_MAP;
  return role === 'gmap' || role === 'geno' || role === 'founder_geno' ? GENETIC_MAP : SAMPLE;
}

export function knownField(header: string, role: Role, kind: Kind): string | undefined {
  const key = headerKey(header);
  if (key === '') return undefined;
  return Object.entries(spellingsOf(role, kind)).find(
    ([field, others]) => headerKey(field) === key || others.split(' ').includes(key),
  )?.[0];
}

/** A distinct field name for each of the columns, which count from 0. */
export function nameFields(
  header: readonly string[],
  columns: readonly number[],
  { role, kind, sexAttribute }: { role: Role; kind: Kind; sexAttribute?: string },
): [field: string, column: number][] {
  const names = new Map<number, string>();
  const taken = new Set<string>();
  const claim = (column: number | undefined, field: string | undefined): void => {
    if (column === undefined || field === undefined || names.has(column) || taken.has(field)) return;
    names.set(column, field);
    taken.add(field);
  };
  const headed = (field: string): number | undefined =>
    columns.find((column) => headerKey(header[column] ?? '') === headerKey(field));

  if (role === 'covar' && sexAttribute !== undefined) claim(headed(sexAttribute), 'sex');
  for (const field of Object.keys(spellingsOf(role, kind))) claim(headed(field), field);
  for (const column of columns) claim(column, knownField(header[column] ?? '', role, kind));
  if ((role === 'gmap' || role === 'pmap') && columns.length === 2) {
    // R/qtl2 goes by position in a map, whatever its headers.
    claim(columns[0], 'chr');
    claim(columns[1], role === 'gmap' ? 'cm' : 'mb');
  }
  for (const column of columns) {
    const text = header[column] ?? '';
    claim(column, text === '' ? undefined : text);
    for (let name = text; !names.has(column);)
      claim(column, (name = `${name} (column ${column + 1})`.trim()));
  }
  return columns.map((column) => [names.get(column) ?? '', column]);
}
