import type { MadeUpData } from './data.js';
import type { Site } from './site.js';

export interface Bench {
  data: MadeUpData;
  /** Started when a step first asks for it. */
  site: () => Promise<Site>;
}

/** Measures something and prints its rows. It throws only if it cannot measure. */
export type Step = (bench: Bench) => Promise<void>;
