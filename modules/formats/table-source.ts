import type { GenotypeCodes } from './calls.js';
import type { Kind } from './kind.js';
import type { FileOptions } from './reading-options.js';
import { PART_OF_ROLE, type Role } from './role.js';

/** One table of a bundle, unpacked to a text file and ready to read. */
export interface TableSource {
  /** As issues show it: `pheno.csv`, `data/geno.csv`, `study.xlsx#Values`. */
  name: string;
  path: string;
  role: Role;
  /** `geno` is GeneNetwork's `.geno`. A `sheet` is a worksheet written out as UTF-8 CSV, a line for each row. */
  format: 'delimited' | 'geno' | 'sheet';
  /** Traits or markers are in rows. `options.transposed` is already taken into account. */
  transposed: boolean;
  /** Only if the control file states one. */
  declaredSeparator?: string;
  commentChar: string;
  missingCodes: readonly string[];
  /** Its text has the apostrophes of an export, which are to come off. */
  guarded?: boolean;
  options: FileOptions;
}

export const DEFAULT_MISSING_CODES: readonly string[] = ['NA'];

/** What the control file, or else custom, says of how every table is written. */
export interface Conventions {
  transposed: Partial<Record<Role, boolean>>;
  separator?: string;
  commentChar: string;
  missingCodes: readonly string[];
  missingCalls: readonly string[];
  genotypeCodes: GenotypeCodes;
  guarded?: boolean;
}

export function tableSource(
  file: Pick<TableSource, 'name' | 'path' | 'format'>,
  role: Role,
  kind: Kind,
  conventions: Conventions,
  options: FileOptions,
): TableSource {
  const holdsValues = role === 'pheno' || role === 'phenose' || role === 'phenonum';
  const holdsCalls = role === 'geno' || role === 'founder_geno';
  const declared = conventions.transposed[role] ?? (holdsValues ? conventions.transposed.pheno : undefined);
  // A phenotype table may be called x.geno only by mistake; the role that a person gave it decides.
  const format = file.format === 'geno' && PART_OF_ROLE[role] !== 'genotypes' ? 'delimited' : file.format;
  return {
    name: file.name,
    path: file.path,
    role,
    format,
    transposed:
      format === 'geno' || (options.transposed ?? declared ?? (holdsValues && kind === 'expression')),
    declaredSeparator: format === 'delimited' ? conventions.separator : undefined,
    commentChar: conventions.commentChar,
    missingCodes: [...conventions.missingCodes, ...(holdsCalls ? conventions.missingCalls : [])],
    guarded: conventions.guarded,
    options,
  };
}
