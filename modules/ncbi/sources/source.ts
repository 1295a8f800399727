import type { EUtilities } from '../e-utilities.js';

/** One of NCBI's databases. */
export interface Source<Found> {
  /** What it is asked for, as in “… is not a PubMed id”. */
  takes: string;
  /** The one spelling under which a term is cached. Undefined for text that cannot be a term. */
  termOf(text: string): string | undefined;
  /** The most terms in one call of `fetch`. */
  batch: number;
  /** Leaves out the terms that NCBI does not know. */
  fetch(ncbi: EUtilities, terms: readonly string[]): Promise<Map<string, Found>>;
}
