// What the read API gives, under GeneNetwork's names.

export interface GnSpecies {
  Id: number;
  Name: string;
  FullName: string;
  TaxonomyId: number | null;
}

export interface GnGroup {
  Id: number;
  SpeciesId: number;
  Name: string;
  DisplayName: string;
  FullName: string;
  public: number;
  MappingMethodId: string;
  GeneticType: string;
}

export interface GnListedDataset {
  Id: number;
  ProbeFreezeId: number | null;
  AvgID: number;
  Short_Abbreviation: string;
  Long_Abbreviation: string;
  FullName: string;
  ShortName: string;
  /** When it was promoted, as an HTTP date. */
  CreateTime: string;
  public: number;
  confidentiality: number;
  DataScale: string | null;
}

export interface GnDataset {
  dataset_type: 'mRNA expression';
  id: number;
  name: string;
  full_name: string;
  short_name: string;
  data_scale: string | null;
  tissue_id: number | null;
  tissue: string | null;
  public: number;
  confidential: number;
}

export interface GnPhenotype {
  dataset_type: 'phenotype';
  id: number;
  name: string;
  description: string | null;
  /** Only published work has this, `title` and `year`. */
  pubmed_id?: number;
  title?: string | null;
  year?: string | null;
}

/** A phenotype has only the fields that are required. */
export interface GnTrait {
  id: number;
  /** Always null, as are `lrs` and `additive`: nothing is mapped at promotion. */
  locus: string | null;
  lrs: number | null;
  additive: number | null;
  name?: string;
  symbol?: string | null;
  description?: string | null;
  chr?: string | null;
  mb?: number | null;
  alias?: string | null;
  mean?: number | null;
  se?: number | null;
  p_value?: number | null;
}

export interface GnValue {
  data_id: number;
  sample_name: string;
  sample_name_2: string;
  value: number;
  se?: number;
  n_cases?: string;
}

export interface GnGenotypeFiles {
  genofile: { location: string; title: string }[];
}
