import { Injectable } from '@nestjs/common';
import { type Actor, CURATING_ROLES, UserService } from '../../accounts/index.js';
import { KINDS } from '../../formats/index.js';
import { KIND_WORDS } from '../../submissions/index.js';
import { nameKey } from '../../words/index.js';
import { Impartiality } from '../impartiality.service.js';
import { ASSIGNABLE_STATES } from './assignment.service.js';
import { QUEUE_STATES, type QueueQuery } from './queue.dto.js';
import { type QueueEntry, type QueueGroup, QueueService } from './queue.service.js';

const OVERDUE_MS = 7 * 24 * 60 * 60 * 1000;

const HEADINGS: Record<QueueGroup, string> = {
  failed: 'Promotion failed',
  resubmitted: 'Resubmitted',
  new: 'New',
  other: 'Not waiting for a curator',
};

@Injectable()
export class QueueView {
  constructor(
    private readonly queue: QueueService,
    private readonly users: UserService,
    private readonly impartiality: Impartiality,
  ) {}

  async model(actor: Actor, query: QueueQuery): Promise<object> {
    const { entries, pager } = await this.queue.page(actor, query);
    const rows = await Promise.all(entries.map((entry) => this.rowOf(actor, entry)));
    const spellings = [...(await this.queue.species()), ...(query.species ? [query.species] : [])];
    return {
      title: 'Review',
      groups: Object.entries(HEADINGS)
        .map(([key, heading]) => ({ key, heading, rows: rows.filter(({ group }) => group === key) }))
        .filter((group) => group.rows.length > 0),
      pager,
      filter: query,
      filtered: [query.state, query.species, query.kind, query.assignee, query.round].some(Boolean),
      choices: {
        states: QUEUE_STATES,
        species: [...new Map(spellings.map((name) => [nameKey(name), name])).values()],
        kinds: KINDS.map((kind) => ({ kind, label: KIND_WORDS[kind].label })),
        curators: (await this.users.withRoles(CURATING_ROLES)).filter(({ id }) => id !== actor.id),
      },
    };
  }

  private async rowOf(actor: Actor, entry: QueueEntry): Promise<QueueEntry & Record<string, unknown>> {
    const { submission, assignee } = entry;
    const isFree = !assignee && ASSIGNABLE_STATES.includes(submission.state);
    return {
      ...entry,
      kind: KIND_WORDS[submission.target.kind].label,
      overdue: submission.state === 'in-review' && Date.now() - (submission.submittedAt ?? 0) > OVERDUE_MS,
      claimable: isFree && (await this.impartiality.mayApprove(actor.id, submission)),
    };
  }
}
