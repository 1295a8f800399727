import { Injectable } from '@nestjs/common';
import { UserService } from '../../accounts/index.js';
import { type AuditEvent, AuditLog, type Submission } from '../../submissions/index.js';
import { type Person, personIn } from '../threads/thread-view.service.js';
import { runsOf } from './runs.js';

export const ENTRIES_TO_A_PAGE = 40;
/** A longer run of fixes goes on in the next page. */
const MOST_EVENTS_READ = 1000;
const STEPS_LISTED = 20;

export interface TimelineEntry extends Pick<AuditEvent, 'id' | 'type' | 'revision' | 'at' | 'details'> {
  actor: Person | null;
  /** Of the type `fixes`: how many steps the run has, and the latest of them, newest first. */
  run?: { count: number; steps: Pick<AuditEvent, 'type' | 'revision' | 'at' | 'details'>[] };
}

export interface Timeline {
  /** Newest first. */
  entries: TimelineEntry[];
  /** Pass it as `before` for the page of earlier entries. */
  next?: number;
}

@Injectable()
export class TimelineService {
  constructor(
    private readonly audit: AuditLog,
    private readonly users: UserService,
  ) {}

  async page(submission: Submission, before?: number, limit = ENTRIES_TO_A_PAGE): Promise<Timeline> {
    const events = await this.audit.page(submission.id, MOST_EVENTS_READ + 1, before);
    const runs = runsOf(events.slice(0, MOST_EVENTS_READ));
    const shown = runs.slice(0, limit);
    const names = await this.users.names(shown.flatMap(([{ actorId }]) => actorId ?? []));
    const entries = shown.map((run): TimelineEntry => {
      const [{ id, type, actorId, revision, at, details }] = run;
      const entry = {
        id,
        type,
        actor: actorId === null ? null : personIn(names, actorId),
        revision,
        at,
        details,
      };
      if (run.length === 1) return entry;
      const steps = run
        .slice(0, STEPS_LISTED)
        .map((step) => ({ type: step.type, revision: step.revision, at: step.at, details: step.details }));
      return { ...entry, type: 'fixes', details: {}, run: { count: run.length, steps } };
    });
    if (runs.length > limit) return { entries, next: shown.at(-1)?.at(-1)?.id };
    return { entries, next: events.length > MOST_EVENTS_READ ? events.at(-2)?.id : undefined };
  }
}
