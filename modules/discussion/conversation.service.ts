import { Injectable } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { type Submission, SubmissionAccess, SubmissionFrame } from '../submissions/index.js';
import { type Actor, curates } from '../web/index.js';
import { Participation } from './participation.service.js';
import { fieldsOfPlace, type Place } from './threads/anchor.js';
import { type FixForm, fixFormFor } from './threads/fix-form.js';
import { SUGGESTING } from './threads/suggestion.service.js';
import { type Subject, ThreadViewService } from './threads/thread-view.service.js';
import { LONGEST_COMMENT, ThreadService } from './threads/thread.service.js';
import { type TimelineEntry, TimelineService } from './timeline/timeline.service.js';
import { wordingOf } from './timeline/wording.js';

/** What every partial of a conversation reads, as `@root.conversation`. */
interface Stage {
  path: string;
  revision: number;
  longest: number;
  canSuggest: boolean;
  /** How this person can accept a fix now, if at all. */
  accepts?: 'directly' | 'by-withdrawing';
}

export interface ConversationModel {
  /** Absent for someone who takes no part. */
  conversation?: Stage & { entries: object[]; earlier?: number; isLatest: boolean; openThreads: number };
}

function withFixForm<Item extends Subject>(item: Item, { canSuggest }: Stage): Item & { fixForm?: FixForm } {
  return { ...item, fixForm: canSuggest && !item.gone ? fixFormFor(item.anchor) : undefined };
}

function threadIdOf({ details }: TimelineEntry): number | undefined {
  return typeof details.thread === 'number' ? details.thread : undefined;
}

/** The models of the conversation's pages. */
@Injectable()
export class ConversationService {
  constructor(
    private readonly access: SubmissionAccess,
    private readonly participation: Participation,
    private readonly frame: SubmissionFrame,
    private readonly timeline: TimelineService,
    private readonly threads: ThreadService,
    private readonly views: ThreadViewService,
  ) {}

  /** Spread it into a page's model, and include the partial `discussion/conversation`. */
  async model(actor: Actor, submission: Submission, before?: number): Promise<ConversationModel> {
    if (!(await this.access.takesPart(actor, submission))) return {};
    const stage = await this.stage(actor, submission);
    const { entries, next } = await this.timeline.page(submission, before);
    const started = entries
      .filter(({ type }) => type === 'comment')
      .flatMap((entry) => threadIdOf(entry) ?? []);
    const threads = new Map(
      (await this.views.withIds(submission, started)).map((thread) => [thread.id, thread]),
    );
    const shown = entries.toReversed().flatMap((entry): object[] => {
      const threadId = threadIdOf(entry);
      const thread = threadId === undefined ? undefined : threads.get(threadId);
      // A thread shows its own replies and state, so those need a line only if it began on an earlier page.
      if (thread) return entry.type === 'comment' ? [{ thread: withFixForm(thread, stage) }] : [];
      const { step } = entry.details;
      const link = threadId
        ? `/conversation/threads/${threadId}`
        : entry.type === 'fix' && typeof step === 'number' && `/history/${step}`;
      const run = entry.run && { ...entry.run, steps: entry.run.steps.toReversed() };
      return [{ ...entry, ...wordingOf(entry.type, entry.details), run, link }];
    });
    const openThreads = await this.views.countOpen(submission);
    return {
      conversation: { ...stage, entries: shown, earlier: next, isLatest: before === undefined, openThreads },
    };
  }

  async timelinePage(actor: Actor, id: number, before?: number): Promise<object> {
    const submission = await this.participation.submission(actor, id);
    const open = await this.views.list(submission, { state: 'open' });
    return {
      ...(await this.framed(actor, submission)),
      ...(await this.model(actor, submission, before)),
      open: open.threads,
    };
  }

  async threadPage(actor: Actor, id: number, threadId: number): Promise<object> {
    const { submission } = await this.participation.thread(actor, id, threadId);
    const page = await this.framed(actor, submission);
    return { ...page, thread: withFixForm(await this.views.one(submission, threadId), page.conversation) };
  }

  /** A place that is not there is explained on the page, where it can be typed again. */
  async newThreadPage(actor: Actor, id: number, place: Place): Promise<object> {
    const submission = await this.participation.submission(actor, id);
    const named = Object.keys(fieldsOfPlace(place)).length > 0;
    const page = { ...(await this.framed(actor, submission)), place, named };
    try {
      const anchor = await this.threads.anchorAt(submission, place);
      const [subject] = await this.views.located(submission, [{ anchor, place: fieldsOfPlace(place) }]);
      return { ...page, subject: subject && withFixForm(subject, page.conversation) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ...page, error: error.message };
    }
  }

  private async framed(actor: Actor, submission: Submission): Promise<{ conversation: Stage }> {
    return {
      ...(await this.frame.model(actor, submission, 'conversation')),
      conversation: await this.stage(actor, submission),
    };
  }

  private async stage(actor: Actor, submission: Submission): Promise<Stage> {
    const { id, revision, state, unread, jobId } = submission;
    const fixable = SUGGESTING.from.includes(state) && !unread && jobId === null;
    const edits = fixable && (await this.access.rightOf(actor, submission)) === 'edit';
    return {
      path: `/submissions/${id}`,
      revision,
      longest: LONGEST_COMMENT,
      canSuggest: fixable && curates(actor),
      ...(edits && { accepts: state === 'in-review' ? 'by-withdrawing' : 'directly' }),
    };
  }
}
