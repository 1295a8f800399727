/** Where a marker lies, as far as that is known. */
export interface MarkerPlace {
  name: string;
  chr?: string;
  bp?: number;
  cm?: number;
}

export interface Marker extends MarkerPlace {
  /** The counted allele, then the other. */
  alleles: readonly [string, string];
  /** Copies of the counted allele in each sample, or `NaN`. */
  dosages: Float64Array;
  /** Calls that are there but give no dosage. */
  unusable?: number;
}

/** Genotypes from any source, to be read once. */
export interface Genotypes {
  samples: readonly string[];
  markers: AsyncIterable<Marker> | Iterable<Marker>;
  /** What a reader of the results should know about them. */
  notes?: readonly string[];
}
