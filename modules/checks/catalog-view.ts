/** A sample of the species, in this population or another. */
export interface KnownSample {
  axis: 'sample';
  name: string;
  populations: string[];
}

/** A promoted phenotype of the population or, for expression data, a probe set of the platform. */
export interface KnownTrait {
  axis: 'trait';
  name: string;
  /** Of a phenotype: its trait number and its `traitFingerprint`. */
  promoted?: { number: number; fingerprint: string };
  /** Of a probe set: its annotation, under the names of the staged fields. */
  fields?: Record<string, string>;
}

/** A marker of the species, with its position on the submission's assembly if it has one. */
export interface KnownMarker {
  axis: 'marker';
  name: string;
  chr?: string;
  mb?: number;
}

export type Known = KnownSample | KnownTrait | KnownMarker;

export interface CatalogFacts {
  /** Changes whenever anything else here, or in `known`, may have changed. */
  stamp: string;
  /** The population's samples, in order. Empty for a new population. */
  members: { name: string; aliases: string[] }[];
  /** The approved first terms of a description, for the species' family. */
  categories: string[];
  /** The population's genetic type, if the catalog has it. */
  geneticType?: string;
  /** The chromosomes of the submission's assembly, if the catalog has them. Lengths are in base pairs. */
  chromosomes?: { name: string; length: number | null }[];
  /** The names of the species' assemblies. */
  assemblies: string[];
  /** The dataset that the submission would make exists already. */
  datasetExists: boolean;
}

/** What the checks need from the catalog. It is copied into the staging file, so that rules stay plain functions. */
export interface CatalogView {
  facts: CatalogFacts;
  /** In batches, because a platform can have a million probe sets. */
  known: AsyncIterable<readonly Known[]> | Iterable<readonly Known[]>;
}
