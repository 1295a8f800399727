import type { Kind, StudyFacts, Table } from '../../formats/index.js';
import type { StagedProblem } from '../model.js';
import type { Staging } from '../staging.js';
import type { Roster } from './rosters.js';

/** What loading one table needs. */
export interface FileLoad {
  staging: Staging;
  table: Table;
  kind: Kind;
  study: StudyFacts;
  features: Roster;
  samples: Roster;
  /** The features that an earlier file gave cells, by id. */
  hasCells: boolean[];
  scratchPath: string;
  /** Adds the table's file and role. */
  report: (problem: StagedProblem) => void;
}

/** Work that pauses now and then to say how far it is, from 0 to 1. */
export type Steps = Generator<number, void>;
