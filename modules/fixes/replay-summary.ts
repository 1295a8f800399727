import { JsonTable, type Staging } from '../staging/index.js';
import { counted, formatCount, listed } from '../words/index.js';
import type { Outcome, Step } from './fix-log.js';

type Outcomes = Record<Outcome, number>;

/** How the fixes fared when the files were last read. */
export interface ReplaySummary extends Outcomes {
  /** The revision that the reading made. */
  revision: number;
  /** Conflicts that nobody has settled yet. */
  open: number;
  /** Nothing has been done since, or a conflict is open, so it is worth a banner. */
  current: boolean;
  sentence: string;
}

function stored(staging: Staging): JsonTable<{ replay: Outcomes & { revision: number } }> {
  return new JsonTable(staging.connection, 'meta');
}

/** `3 applied, 1 no longer needed and 2 in conflict`. */
export function describeOutcomes({ applied, unneeded, conflict }: Outcomes): string {
  const parts = [
    [applied, 'applied'],
    [unneeded, 'no longer needed'],
    [conflict, 'in conflict'],
  ] as const;
  return listed(parts.flatMap(([count, words]) => (count > 0 ? `${formatCount(count)} ${words}` : [])));
}

export function keepReplaySummary(staging: Staging, replayed: readonly Step[]): void {
  if (replayed.length === 0) return;
  const sum = (outcome: Outcome): number =>
    replayed.reduce((total, step) => total + (step.outcomes?.[outcome] ?? 0), 0);
  stored(staging).set('replay', {
    revision: staging.meta.get('revision') ?? 0,
    applied: sum('applied'),
    unneeded: sum('unneeded'),
    conflict: sum('conflict'),
  });
}

/** Nothing if there was no fix to replay. */
export function replaySummary(staging: Staging): ReplaySummary | undefined {
  const replay = stored(staging).get('replay');
  if (!replay) return undefined;
  const open = staging.settings.get('conflicts')?.length ?? 0;
  const fixes = counted(replay.applied + replay.unneeded + replay.conflict, 'fix was', 'fixes were');
  return {
    ...replay,
    open,
    current: replay.revision === staging.meta.get('revision') || (replay.conflict > 0 && open > 0),
    sentence: `When the files were read again, ${fixes} replayed: ${describeOutcomes(replay)}.`,
  };
}
