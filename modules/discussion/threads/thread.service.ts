import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import type { Fix } from '../../fixes/index.js';
import { Refusal } from '../../refusal/index.js';
import {
  AuditLog,
  type LockedSubmission,
  requireRevision,
  StagingStore,
  type Submission,
  SubmissionRepository,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { counted } from '../../words/index.js';
import { Announcer, titleOf } from '../notifications/announcer.service.js';
import { NotificationService } from '../notifications/notification.service.js';
import { Participation } from '../participation.service.js';
import { type Anchor, anchorAt, describeAnchor, namesData, type Place } from './anchor.js';
import { type TypedFix, typedFixes } from './fix-form.js';
import { SuggestionService } from './suggestion.service.js';
import { Comment, type Suggestion, Thread, threadPath } from './thread.entity.js';

export const LONGEST_COMMENT = 10_000;

export interface Draft extends TypedFix {
  text?: string;
  fixes?: readonly unknown[];
  /** The revision that the author saw. Only a suggested fix depends on it. */
  revision?: number;
}

interface Content {
  text: string;
  revision: number;
  suggestion: Suggestion | null;
  fixes: Fix[] | null;
}

/** Starts, answers and resolves threads. None of that changes the data, so the revision stays as it is. */
@Injectable()
export class ThreadService {
  constructor(
    private readonly participation: Participation,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly suggestions: SuggestionService,
    private readonly audit: AuditLog,
    private readonly announcer: Announcer,
    private readonly notifications: NotificationService,
  ) {}

  async anchorAt(submission: Submission, place: Place): Promise<Anchor> {
    return namesData(place)
      ? this.staged.read(submission, (staging) => anchorAt(place, staging))
      : anchorAt(place);
  }

  async start(
    author: Actor,
    submissionId: number,
    draft: Place & Draft,
    abandoned: AbortSignal,
  ): Promise<Comment> {
    const submission = await this.participation.submission(author, submissionId);
    const anchor = await this.anchorAt(submission, draft);
    const content = await this.contentOf(author, submission, anchor, draft, abandoned);
    return this.submissions.lock(submissionId, async (locked) => {
      const thread = await locked.transaction.save(
        locked.transaction.create(Thread, { submissionId, anchor }),
      );
      return this.add(locked, 'comment', thread, author, content);
    });
  }

  async reply(
    author: Actor,
    submissionId: number,
    threadId: number,
    draft: Draft,
    abandoned: AbortSignal,
  ): Promise<Comment> {
    const { submission, thread } = await this.participation.thread(author, submissionId, threadId);
    const content = await this.contentOf(author, submission, thread.anchor, draft, abandoned);
    return this.submissions.lock(submissionId, async (locked) => {
      // A resolved thread is folded away, where a new fix would be missed.
      if (content.suggestion) await this.mark(locked, author, thread, 'reopen');
      return this.add(locked, 'reply', thread, author, content);
    });
  }

  /** Doing it twice is no error, and is logged once. */
  async settle(
    actor: Actor,
    submissionId: number,
    threadId: number,
    type: 'resolve' | 'reopen',
  ): Promise<void> {
    const { thread } = await this.participation.thread(actor, submissionId, threadId);
    await this.submissions.lock(submissionId, (locked) => this.mark(locked, actor, thread, type));
  }

  private async mark(
    { submission, transaction }: LockedSubmission,
    actor: Actor,
    { id, anchor }: Thread,
    type: 'resolve' | 'reopen',
  ): Promise<void> {
    const [before, resolverId] = type === 'resolve' ? [IsNull(), actor.id] : [Not(IsNull()), null];
    const { affected } = await transaction.update(Thread, { id, resolverId: before }, { resolverId });
    if (affected !== 1) return;
    const details = { text: describeAnchor(anchor), thread: id };
    await this.audit.record(transaction, submission, { type, actorId: actor.id, details });
  }

  private async contentOf(
    author: Actor,
    submission: Submission,
    anchor: Anchor,
    draft: Draft,
    abandoned: AbortSignal,
  ): Promise<Content> {
    const text = (draft.text ?? '').replace(/\r\n?/g, '\n').trim();
    if (text.length > LONGEST_COMMENT) {
      const message = `A comment can have ${counted(LONGEST_COMMENT, 'character')}, and this has ${counted(text.length, 'character')}. Shorten it, or post it in parts.`;
      throw new Refusal('malformed', message, { field: 'text' });
    }
    const { revision } = submission;
    const proposed = draft.fixes ?? typedFixes(anchor, draft);
    if (proposed.length === 0) {
      if (text === '')
        throw new Refusal('malformed', 'The comment is empty. Write something first.', { field: 'text' });
      return { text, revision, suggestion: null, fixes: null };
    }
    requireRevision(submission, draft.revision ?? revision);
    const { fixes, ...suggestion } = await this.suggestions.propose(author, submission, proposed, abandoned);
    return { text, revision, suggestion, fixes };
  }

  private async add(
    { submission, transaction }: LockedSubmission,
    type: 'comment' | 'reply',
    thread: Thread,
    author: Actor,
    content: Content,
  ): Promise<Comment> {
    const fields = { ...content, threadId: thread.id, authorId: author.id, at: Date.now() };
    const comment = await transaction.save(Object.assign(new Comment(), fields));
    const about = describeAnchor(thread.anchor);
    // The log says that there was a comment and where. Its words stay with the thread.
    const details = { text: about, thread: thread.id, comment: comment.id };
    await this.audit.record(transaction, submission, { type, actorId: author.id, details });

    const verb = content.suggestion
      ? 'suggested a fix to'
      : { comment: 'commented on', reply: 'replied about' }[type];
    const place = about === describeAnchor({}) ? '' : `${about} in `;
    await this.notifications.notify(transaction, {
      userIds: await this.announcer.audienceOf(submission, transaction),
      actorId: author.id,
      submission,
      text: `${author.name} ${verb} ${place}${titleOf(submission)}`,
      quote: [content.suggestion?.description, content.text].filter(Boolean).join('\n\n'),
      path: `${threadPath(thread)}#comment-${comment.id}`,
    });
    return comment;
  }
}
