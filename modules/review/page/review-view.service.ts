import { Injectable, type OnModuleInit } from '@nestjs/common';
import { In } from 'typeorm';
import { type Actor, curates, UserService } from '../../accounts/index.js';
import { describeExample, type Issue } from '../../checks/index.js';
import { WorkflowStore } from '../../database/index.js';
import { ConversationService } from '../../discussion/index.js';
import { PROMOTED_PARTS } from '../../formats/index.js';
import type { NewRecords } from '../../promotion/index.js';
import { AuditEvent, type Submission, SubmissionFrame, SubmissionService } from '../../submissions/index.js';
import type { ReasonInput, ReviewQuery } from '../decision.dto.js';
import { ASSIGNABLE_STATES, AssignmentService } from '../queue/assignment.service.js';
import { FixReview, LAST_PAGE_OF_CHANGES } from './fix-review.service.js';
import { type Review, ReviewService } from './review.service.js';

const NAMES_SHOWN = 12;
const NAMES_FOLDED = 1000;

/** What can overtake a curator who is still reading. */
const OVERTAKING: Record<string, string> = {
  submit: 'changed it and submitted it again',
  withdraw: 'withdrew it from review',
  approve: 'approved it',
  'request-changes': 'requested changes',
  reject: 'rejected it',
  retract: 'retracted it',
};

function foldedNames(records: NewRecords): object {
  const { names } = records;
  return {
    ...records,
    first: names.slice(0, NAMES_SHOWN),
    rest: names.slice(NAMES_SHOWN, NAMES_FOLDED),
    others: Math.max(0, names.length - NAMES_SHOWN),
    cutShort: names.length > NAMES_FOLDED,
  };
}

function withLines(issue: Issue): object {
  return { ...issue, lines: issue.examples.map(describeExample) };
}

function forPage(review: Review, { target }: Submission): object {
  const { plan, warnings, round } = review;
  return {
    ...review,
    clashes: plan.newRecords.filter(({ type }) => type === 'clash').map(foldedNames),
    additions: plan.newRecords.filter(({ type }) => type !== 'clash').map(foldedNames),
    warnings: Object.fromEntries(
      Object.entries(warnings).map(([group, issues]) => [group, issues.map(withLines)]),
    ),
    promotes: Object.fromEntries(PROMOTED_PARTS[target.kind].map((part) => [part, true])),
    earlierRounds: Array.from({ length: round - 1 }, (_, at) => at + 1),
  };
}

@Injectable()
export class ReviewView implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly users: UserService,
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly conversations: ConversationService,
    private readonly assignments: AssignmentService,
    private readonly reviews: ReviewService,
    private readonly fixes: FixReview,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'review',
      label: 'Review',
      order: 5,
      path: 'review',
      shown: (actor, { round }) => curates(actor) && round > 0,
    });
  }

  /** `form` is a decision that was refused. */
  async page(actor: Actor, id: number, query: ReviewQuery = {}, form?: ReasonInput): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const inReview = submission.state === 'in-review';
    const isStale = form && (!inReview || form.revision !== submission.revision);
    return {
      ...(await this.frame.model(actor, submission, 'review')),
      ...(await this.conversations.model(actor, submission)),
      scripts: ['review'],
      submitter: (await this.users.find(submission.ownerId))?.name,
      assignment: ASSIGNABLE_STATES.includes(submission.state) && (await this.assignment(actor, submission)),
      review: inReview && forPage(await this.reviews.of(actor, submission, query), submission),
      form,
      overtaken: isStale && (await this.lastMove(submission)),
    };
  }

  async stepPage(actor: Actor, id: number, stepId: number, page = 1): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const step = await this.fixes.step(submission, stepId, page);
    const cutShort = step.more && page === LAST_PAGE_OF_CHANGES;
    return {
      ...(await this.frame.model(actor, submission, 'review')),
      step,
      cutShort,
      pager: {
        previous: page > 1 && `?page=${page - 1}`,
        next: step.more && !cutShort && `?page=${page + 1}`,
      },
    };
  }

  private async assignment(actor: Actor, submission: Submission): Promise<object> {
    const [assignee, candidates] = [
      await this.assignments.of(submission),
      await this.assignments.candidates(submission),
    ];
    return { assignee, candidates, claimable: !assignee && candidates.some(({ id }) => id === actor.id) };
  }

  private async lastMove({ id }: Submission): Promise<string | undefined> {
    const where = { submissionId: id, type: In(Object.keys(OVERTAKING)) };
    const event = await this.store.reader.findOne(AuditEvent, { where, order: { id: 'DESC' } });
    if (!event?.actorId) return undefined;
    return `${(await this.users.find(event.actorId))?.name ?? 'Somebody'} ${OVERTAKING[event.type] ?? ''}`;
  }
}
