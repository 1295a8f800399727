import type { FileOptions } from './reading-options.js';
import type { Role } from './role.js';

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
  options: FileOptions;
}
