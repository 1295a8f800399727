import type { AuditEvent } from '../../submissions/index.js';

type Foldable = Pick<AuditEvent, 'type' | 'actorId' | 'details'>;

/** An accepted suggestion answers a curator, so it stands alone. */
function isRoutineFix({ type, details }: Foldable): boolean {
  return ['fix', 'undo', 'redo'].includes(type) && details.suggestion === undefined;
}

/** Reading follows every upload, and is news only when it fails. */
function isNoise({ type, details }: Foldable): boolean {
  return type === 'stage' || (type === 'staged' && !details.text);
}

/** Groups the fixes that one person made with nothing in between. Any other event is a run of one. */
export function runsOf<Event extends Foldable>(events: readonly Event[]): [Event, ...Event[]][] {
  const runs: [Event, ...Event[]][] = [];
  for (const event of events) {
    if (isNoise(event)) continue;
    const run = runs.at(-1);
    if (run && isRoutineFix(run[0]) && isRoutineFix(event) && run[0].actorId === event.actorId)
      run.push(event);
    else runs.push([event]);
  }
  return runs;
}
