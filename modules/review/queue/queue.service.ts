import { Injectable, type OnModuleInit } from '@nestjs/common';
import { In, type SelectQueryBuilder } from 'typeorm';
import { type Actor, CURATING_ROLES, UserService } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import { type State, Submission } from '../../submissions/index.js';
import { Navigation, type Pager, pager } from '../../web/index.js';
import { nameKey } from '../../words/index.js';
import { Assignment } from './assignment.entity.js';
import type { QueueQuery } from './queue.dto.js';

const PAGE_SIZE = 25;
const WAITING: readonly State[] = ['in-review', 'promoting'];

export type QueueGroup = 'failed' | 'resubmitted' | 'new' | 'other';

/** The order of the groups. A submission in review has a reason only after a failed promotion. */
const RANK = `CASE WHEN s.state <> 'in-review' THEN 3 WHEN s.reason IS NOT NULL THEN 0 WHEN s.round > 1 THEN 1 ELSE 2 END`;

function groupOf({ state, reason, round }: Submission): QueueGroup {
  if (state !== 'in-review') return 'other';
  if (reason !== null) return 'failed';
  return round > 1 ? 'resubmitted' : 'new';
}

export interface QueueEntry {
  submission: Submission;
  group: QueueGroup;
  submitter: string;
  assignee?: { id: number; name: string };
}

function linkTo(query: QueueQuery, page: number): string {
  const given = Object.entries(Object.assign({}, query, { page })).filter(([, value]) => value);
  return `?${new URLSearchParams(given.map(([key, value]): [string, string] => [key, String(value)])).toString()}`;
}

@Injectable()
export class QueueService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly users: UserService,
    private readonly navigation: Navigation,
  ) {}

  onModuleInit(): void {
    const badge = (): Promise<number> => this.store.reader.countBy(Submission, { state: 'in-review' });
    this.navigation.add({ label: 'Review', href: '/review', order: 20, roles: CURATING_ROLES, badge });
  }

  /** In each group what has waited longest comes first; of what does not wait, the latest. */
  async page(actor: Actor, query: QueueQuery): Promise<{ entries: QueueEntry[]; pager: Pager }> {
    const matching = await this.matching(actor, query);
    const total = await matching.getCount();
    const paging = pager({ page: query.page ?? 1, size: PAGE_SIZE, total }, (page) => linkTo(query, page));
    const submissions = await matching
      .orderBy(RANK)
      .addOrderBy(`CASE WHEN s.state = 'in-review' THEN s.submittedAt ELSE -s.updatedAt END`)
      .addOrderBy('s.id')
      .offset(paging.offset)
      .limit(PAGE_SIZE)
      .getMany();
    return { entries: await this.entriesOf(submissions), pager: paging };
  }

  /** As submitters have spelt them. */
  async species(): Promise<string[]> {
    const rows = await this.handedIn()
      .select(`DISTINCT ${this.inTarget('species')}`, 'name')
      .getRawMany<{ name: string }>();
    return rows.map(({ name }) => name).sort((a, b) => a.localeCompare(b));
  }

  private handedIn(): SelectQueryBuilder<Submission> {
    return this.store.reader.createQueryBuilder(Submission, 's').where('s.round > 0');
  }

  private inTarget(field: 'species' | 'kind'): string {
    return `${this.store.dialect === 'mariadb' ? 'JSON_VALUE' : 'json_extract'}(s.target, '$.${field}')`;
  }

  private async matching(actor: Actor, query: QueueQuery): Promise<SelectQueryBuilder<Submission>> {
    const { state, species, kind, assignee, round } = query;
    const found = this.handedIn();
    if (state !== 'all') found.andWhere({ state: In(state ? [state] : [...WAITING]) });
    if (kind) found.andWhere(`${this.inTarget('kind')} = :kind`, { kind });
    if (round) found.andWhere(round === 'first' ? 's.round = 1' : 's.round > 1');
    if (species) {
      const spellings = [
        species,
        ...(await this.species()).filter((name) => nameKey(name) === nameKey(species)),
      ];
      found.andWhere(`${this.inTarget('species')} IN (:...spellings)`, { spellings });
    }
    if (assignee === 'nobody') found.andWhere('s.id NOT IN (SELECT submissionId FROM gr_assignment)');
    else if (assignee) {
      const { id: userId } = assignee === 'me' ? actor : await this.users.getByEmail(assignee);
      found.andWhere('s.id IN (SELECT submissionId FROM gr_assignment WHERE userId = :userId)', { userId });
    }
    return found;
  }

  private async entriesOf(submissions: Submission[]): Promise<QueueEntry[]> {
    const where = { submissionId: In(submissions.map(({ id }) => id)) };
    const assignments = await this.store.reader.findBy(Assignment, where);
    const assignees = new Map(assignments.map(({ submissionId, userId }) => [submissionId, userId]));
    const names = await this.users.names([
      ...submissions.map(({ ownerId }) => ownerId),
      ...assignees.values(),
    ]);
    return submissions.map((submission) => {
      const id = assignees.get(submission.id);
      return {
        submission,
        group: groupOf(submission),
        submitter: names.get(submission.ownerId) ?? '',
        assignee: id === undefined ? undefined : { id, name: names.get(id) ?? '' },
      };
    });
  }
}
