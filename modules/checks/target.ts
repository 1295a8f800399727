import type { Kind } from '../formats/index.js';

export const SCALES = ['log2', 'linear', 'z-score'] as const;

/** What a submitter says of records that the catalog lacks. A record that exists is never changed by it. */
export interface Proposals {
  species?: { scientificName?: string; family?: string; taxonomyId?: number };
  population?: { fullName?: string; code?: string; geneticType?: string };
  platform?: { shortName?: string; title?: string; geoPlatform?: string };
  tissue?: { shortName?: string };
  /** The work that the traits without a PubMed id belong to. */
  publication?: { title?: string; authors?: string };
}

/** Where in the catalog a submission is to go. A name that the catalog lacks is a proposal. */
export interface Target {
  kind: Kind;
  /** This and `population` are empty while the submission asks for them, which is an error. */
  species: string;
  population: string;
  confidential: boolean;
  /** The assembly that positions in Mb refer to. */
  assembly?: string;
  dataset?: string;
  platform?: string;
  tissue?: string;
  study?: string;
  normalisation?: string;
  scale?: (typeof SCALES)[number];
  proposals?: Proposals;
}

export function isPlaced({ species, population }: Target): boolean {
  return species !== '' && population !== '';
}

/** The parts of a target that only some kinds of data have. */
export const KINDS_WITH = {
  assembly: ['genotypes', 'cross', 'expression'],
  dataset: ['genotypes', 'cross', 'expression'],
  platform: ['expression'],
  tissue: ['expression'],
  study: ['expression'],
  normalisation: ['expression'],
  scale: ['expression'],
  publication: ['phenotypes', 'cross'],
} as const satisfies Record<string, readonly Kind[]>;

export function kindHas(kind: Kind, part: string): boolean {
  const kinds: Partial<Record<string, readonly Kind[]>> = KINDS_WITH;
  return kinds[part]?.includes(kind) ?? true;
}
