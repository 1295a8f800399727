import type { Kind } from '../formats/index.js';

export const SCALES = ['log2', 'linear', 'z-score'] as const;

/** Where in the catalog a submission is to go. A name that the catalog lacks is a proposal. */
export interface Target {
  kind: Kind;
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
}
