import type { EntityManager } from 'typeorm';
import type {
  CatalogWrite,
  NewRecord,
  Population,
  Receipt,
  Species,
  TargetRecords,
} from '../catalog/index.js';
import type { Target } from '../checks/index.js';
import type { Kind } from '../formats/index.js';
import type { Staging } from '../staging/index.js';
import type { Difference } from './differences.js';
import type { Ledger } from './ledger.js';

/** Records of one type that the catalog would gain. */
export interface NewRecords extends Partial<Pick<NewRecord, 'details' | 'advice'>> {
  type: string;
  label: string;
  names: string[];
  /** The existing names that are most like the new one, in case it is a misspelling. */
  near?: string[];
}

export interface PromotionPlan {
  tables: { table: string; label: string; rows: number }[];
  /** What the catalog would gain, which a curator has to confirm. */
  newRecords: NewRecords[];
  /** What the submission says of existing samples that the catalog would not take. */
  differences: { count: number; examples: Difference[] };
}

export interface PartPlan extends Omit<PromotionPlan, 'differences'> {
  differences?: Difference[];
}

/** The species and population are null where the catalog does not have them yet. */
export interface Prospect {
  staging: Staging;
  target: Target;
  database: EntityManager;
  species: Species | null;
  population: Population | null;
}

/** A promotion under way, inside its transaction and holding its species' lock. */
export interface Promotion extends Omit<TargetRecords, 'species' | 'created'> {
  staging: Staging;
  target: Target;
  title: string;
  write: CatalogWrite;
  /** It is saved again once every part has been written. */
  receipt: Receipt;
  ledger: Ledger;
  /** Says that some more staged features have been written and read back. */
  advance: (features: number) => Promise<void>;
}

/** One share of a submission's data, such as its samples or its phenotypes. */
export interface PromotionPart {
  kinds: readonly Kind[];
  /** Its cost must not grow with the number of values. */
  plan(prospect: Prospect): Promise<PartPlan>;
  /** How many staged features it goes through, for the progress bar. */
  size?(staging: Staging): number;
  /** What it adds through the ledger is read back, and goes into the receipt's hash. */
  write(promotion: Promotion): Promise<void>;
}
