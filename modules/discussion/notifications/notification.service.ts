import { Injectable } from '@nestjs/common';
import { type EntityManager, In, IsNull, LessThanOrEqual, Not } from 'typeorm';
import { type Actor, User } from '../../accounts/index.js';
import { afterCommit, WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Submission } from '../../submissions/index.js';
import { type Pager, pager } from '../../web/index.js';
import { MailSender } from './mail-sender.service.js';
import { MailOptOut, Notification } from './notification.entity.js';

const PAGE_SIZE = 50;
const LONGEST_QUOTE = 1000;

export interface Notice {
  userIds: readonly number[];
  /** The person who acted, who is never told. */
  actorId?: number | null;
  submission: Pick<Submission, 'id'>;
  /** One sentence that stands alone, as the subject of an e-mail must. */
  text: string;
  quote?: string;
  /** The page that it leads to, such as `/submissions/7/review`. */
  path: string;
}

export interface Inbox {
  notifications: Pick<Notification, 'id' | 'submissionId' | 'text' | 'quote' | 'path' | 'at' | 'readAt'>[];
  unread: number;
  pager: Pager;
}

function shortened(text: string): string {
  const characters = Array.from(text);
  return characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text;
}

@Injectable()
export class NotificationService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly mail: MailSender,
  ) {}

  /** In the transaction that makes the news true. E-mail leaves after the commit, and nobody waits for it. */
  async notify(transaction: EntityManager, notice: Notice): Promise<void> {
    const { userIds, actorId, submission, text, quote, path } = notice;
    const ids = In(userIds.filter((id) => id !== actorId));
    const users = await transaction.findBy(User, { id: ids, disabledAt: IsNull() });
    if (users.length === 0) return;
    const optedOut = new Set(
      (await transaction.findBy(MailOptOut, { userId: ids })).map(({ userId }) => userId),
    );
    const at = Date.now();
    const shared = { submissionId: submission.id, text, quote: quote ? shortened(quote) : null, path, at };
    await transaction.insert(
      Notification,
      users.map(({ id }) => ({
        ...shared,
        userId: id,
        mailDueAt: optedOut.has(id) ? null : at,
        mailAttempts: 0,
      })),
    );
    afterCommit(transaction, () => this.mail.wake());
  }

  countUnread({ id: userId }: Actor): Promise<number> {
    return this.store.reader.countBy(Notification, { userId, readAt: IsNull() });
  }

  /** Newest first. */
  async inbox(actor: Actor, page = 1): Promise<Inbox> {
    const where = { userId: actor.id };
    const total = await this.store.reader.countBy(Notification, where);
    const paging = pager({ page, size: PAGE_SIZE, total }, (other) => `?page=${other}`);
    const notifications = await this.store.reader.find(Notification, {
      select: { id: true, submissionId: true, text: true, quote: true, path: true, at: true, readAt: true },
      where,
      order: { id: 'DESC' },
      skip: paging.offset,
      take: PAGE_SIZE,
    });
    return { notifications, unread: await this.countUnread(actor), pager: paging };
  }

  /** Gives the page that it leads to. */
  async markRead({ id: userId }: Actor, id: number): Promise<string> {
    const notification = await this.store.reader.findOneBy(Notification, { id, userId });
    if (!notification) throw new Refusal('absent', 'You have no such notification.');
    await this.store.transaction((transaction) =>
      transaction.update(Notification, { id, readAt: IsNull() }, { readAt: Date.now() }),
    );
    return notification.path;
  }

  /** `upTo` is the newest that the person has seen, so that one which came meanwhile stays unread. */
  async markAllRead({ id: userId }: Actor, upTo?: number): Promise<void> {
    const where = { userId, readAt: IsNull(), ...(upTo !== undefined && { id: LessThanOrEqual(upTo) }) };
    await this.store.transaction((transaction) =>
      transaction.update(Notification, where, { readAt: Date.now() }),
    );
  }

  /** `available` says whether this installation sends e-mail at all. */
  async mailSettings({ id: userId }: Actor): Promise<{ email: boolean; available: boolean }> {
    return {
      email: !(await this.store.reader.existsBy(MailOptOut, { userId })),
      available: this.mail.isSetUp,
    };
  }

  async wantMail({ id: userId }: Actor, wanted: boolean): Promise<void> {
    await this.store.transaction(async (transaction) => {
      if (wanted) {
        await transaction.delete(MailOptOut, { userId });
        return;
      }
      await transaction
        .createQueryBuilder()
        .insert()
        .into(MailOptOut)
        .values({ userId })
        .orIgnore()
        .execute();
      await transaction.update(Notification, { userId, mailDueAt: Not(IsNull()) }, { mailDueAt: null });
    });
  }
}
