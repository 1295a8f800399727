import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { UserService } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import type { FixPreview } from '../../fixes/index.js';
import type { Cell } from '../../staging/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import { type Pager, pager } from '../../web/index.js';
import { type Anchor, describeAnchor, isInData, locate, ruleTitle, type Whereabouts } from './anchor.js';
import { Comment, Thread, threadPath } from './thread.entity.js';

const PAGE_SIZE = 50;

export interface Person {
  id: number;
  name: string;
}

export interface Subject {
  anchor: Anchor;
  about: string;
  issue?: { title: string; url: string };
  /** Its place in the grid. */
  gridUrl?: string;
  /** What it names has been renamed or dropped. */
  gone?: boolean;
  /** For a cell or a field. `now` is there only if it differs. */
  value?: { was: Cell; changed: boolean; now?: Cell };
}

interface CommentView extends Pick<Comment, 'id' | 'text' | 'revision' | 'at'> {
  author: Person;
  suggestion: (FixPreview & { accepted: { by: Person; revision: number } | null }) | null;
}

export interface ThreadView extends Subject {
  id: number;
  url: string;
  resolved: boolean;
  resolvedBy: Person | null;
  comments: CommentView[];
}

export function personIn(names: ReadonlyMap<number, string>, id: number): Person {
  return { id, name: names.get(id) ?? 'Someone' };
}

function commentView(comment: Comment, names: ReadonlyMap<number, string>): CommentView {
  const { id, text, revision, at, authorId, suggestion, acceptorId, acceptedIn } = comment;
  const accepted =
    acceptorId === null || acceptedIn === null
      ? null
      : { by: personIn(names, acceptorId), revision: acceptedIn };
  return {
    id,
    author: personIn(names, authorId),
    text,
    revision,
    at,
    suggestion: suggestion && {
      description: suggestion.description,
      changes: suggestion.changes,
      notes: suggestion.notes,
      accepted,
    },
  };
}

/** Threads as pages and the API show them. The caller has checked who is asking. */
@Injectable()
export class ThreadViewService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly users: UserService,
    private readonly staged: StagingStore,
  ) {}

  countOpen({ id: submissionId }: Submission): Promise<number> {
    return this.store.reader.countBy(Thread, { submissionId, resolverId: IsNull() });
  }

  /** Oldest first. */
  async list(
    submission: Submission,
    { state, page = 1 }: { state?: 'open' | 'resolved'; page?: number },
  ): Promise<{ threads: ThreadView[]; pager: Pager }> {
    const where = {
      submissionId: submission.id,
      ...(state && { resolverId: state === 'open' ? IsNull() : Not(IsNull()) }),
    };
    const total = await this.store.reader.countBy(Thread, where);
    const paging = pager(
      { page, size: PAGE_SIZE, total },
      (other) => `?${state ? `state=${state}&` : ''}page=${other}`,
    );
    const threads = await this.store.reader.find(Thread, {
      where,
      order: { id: 'ASC' },
      skip: paging.offset,
      take: PAGE_SIZE,
    });
    return { threads: await this.views(submission, threads), pager: paging };
  }

  async withIds(submission: Submission, ids: readonly number[]): Promise<ThreadView[]> {
    return this.views(
      submission,
      await this.store.reader.findBy(Thread, { submissionId: submission.id, id: In(ids) }),
    );
  }

  async one(submission: Submission, id: number): Promise<ThreadView> {
    const [view] = await this.withIds(submission, [id]);
    if (!view) throw new Error(`Submission ${submission.id} has no thread ${id}.`);
    return view;
  }

  /** Adds to each how its anchor stands in the data now. */
  async located<Item extends { anchor: Anchor }>(
    submission: Submission,
    items: readonly Item[],
  ): Promise<(Item & Subject)[]> {
    const base = `/submissions/${submission.id}`;
    const subjects = items.map((item): Item & Subject => {
      const title = ruleTitle(item.anchor);
      return {
        ...item,
        about: describeAnchor(item.anchor),
        ...(title && { issue: { title, url: `${base}/issues/${item.anchor.rule ?? ''}` } }),
      };
    });
    const inData = subjects.filter(({ anchor }) => isInData(anchor));
    const places = await this.whereabouts(submission, inData);
    inData.forEach((subject, at) => {
      const [found, was] = [places[at], subject.anchor.value];
      subject.gone = !found;
      if (found) subject.gridUrl = `${base}/data?${found.query}`;
      const changed = found !== undefined && found.value !== was;
      if (was !== undefined) subject.value = { was, changed, ...(changed && { now: found.value }) };
    });
    return subjects;
  }

  /** A draft that has been cleared keeps its threads, and has no data for them to point to. */
  private async whereabouts(
    submission: Submission,
    subjects: readonly Subject[],
  ): Promise<(Whereabouts | undefined)[]> {
    if (subjects.length === 0 || submission.stagingFile === null) return [];
    return this.staged.read(submission, (staging) => {
      const samples = staging.samples.all();
      return subjects.map(({ anchor }) => locate(anchor, staging, samples));
    });
  }

  private async views(submission: Submission, threads: readonly Thread[]): Promise<ThreadView[]> {
    const where = { threadId: In(threads.map(({ id }) => id)) };
    const comments = await this.store.reader.find(Comment, { where, order: { id: 'ASC' } });
    const names = await this.users.names(
      [
        ...threads.map(({ resolverId }) => resolverId),
        ...comments.flatMap(({ authorId, acceptorId }) => [authorId, acceptorId]),
      ].filter((id) => id !== null),
    );
    const views = threads.map(({ id, submissionId, anchor, resolverId }) => ({
      id,
      url: threadPath({ id, submissionId }),
      anchor,
      resolved: resolverId !== null,
      resolvedBy: resolverId === null ? null : personIn(names, resolverId),
      comments: comments
        .filter(({ threadId }) => threadId === id)
        .map((comment) => commentView(comment, names)),
    }));
    return this.located(submission, views);
  }
}
