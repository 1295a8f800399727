import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type EntityManager, In, IsNull } from 'typeorm';
import { CURATING_ROLES, getUser, toActor, User } from '../../accounts/index.js';
import { AuditEvent, AuditLog, type Submission } from '../../submissions/index.js';
import { quoted } from '../../words/index.js';
import { NotificationService } from './notification.service.js';
import { Watchers } from './watchers.service.js';

interface Announcement {
  text(who: string, title: string): string;
  /** Below the submission's address. */
  path: string;
}

const ANNOUNCEMENTS: Partial<Record<string, Announcement>> = {
  submit: { text: (who, title) => `${who} submitted ${title} for review`, path: '' },
  withdraw: { text: (who, title) => `${who} withdrew ${title} from review`, path: '/conversation' },
  'request-changes': { text: (who, title) => `${who} requested changes to ${title}`, path: '/conversation' },
  reject: { text: (who, title) => `${who} rejected ${title}`, path: '/conversation' },
  approve: { text: (who, title) => `${who} approved ${title}`, path: '/conversation' },
  promoted: { text: (_, title) => `${title} was promoted`, path: '/promoted' },
  'promotion-failed': {
    text: (_, title) => `The promotion of ${title} failed, and it is back in review`,
    path: '/conversation',
  },
  retract: { text: (who, title) => `${who} retracted ${title}`, path: '/conversation' },
};

export function titleOf({ title }: Submission): string {
  return quoted(title, 100);
}

/** Turns events of the audit log into notifications, and knows who should hear of a submission. */
@Injectable()
export class Announcer implements OnModuleInit {
  constructor(
    private readonly audit: AuditLog,
    private readonly watchers: Watchers,
    private readonly notifications: NotificationService,
  ) {}

  onModuleInit(): void {
    this.audit.subscribe((event, submission, transaction) => this.announce(event, submission, transaction));
  }

  /** Its watchers, and the curators who have had a hand in it. While it is in review and none has, all curators. */
  async audienceOf(submission: Submission, transaction: EntityManager): Promise<number[]> {
    const watchers = await this.watchers.of(submission, transaction);
    const curators = await this.curators(transaction);
    const actors = await transaction
      .createQueryBuilder(AuditEvent, 'event')
      .select('DISTINCT event.actorId', 'id')
      .where({ submissionId: submission.id })
      .getRawMany<{ id: number | null }>();
    const involved = curators.filter(
      (id) => watchers.includes(id) || actors.some((actor) => actor.id === id),
    );
    const unattended = submission.state === 'in-review' && involved.every((id) => id === submission.ownerId);
    return [...watchers, ...(unattended ? curators : involved)];
  }

  private async announce(
    event: AuditEvent,
    submission: Submission,
    transaction: EntityManager,
  ): Promise<void> {
    const announcement = ANNOUNCEMENTS[event.type];
    if (!announcement) return;
    const actorId =
      event.type === 'promoted' ? await this.approverOf(submission, transaction) : event.actorId;
    const who = actorId === null ? 'Greenroom' : toActor(await getUser(transaction, actorId)).name;
    const notice = {
      actorId,
      submission,
      text: announcement.text(who, titleOf(submission)),
      quote: event.details.text,
    };
    const base = `/submissions/${submission.id}`;
    const reviewers = event.type === 'submit' ? await this.curators(transaction) : [];
    const others = (await this.audienceOf(submission, transaction)).filter((id) => !reviewers.includes(id));
    await this.notifications.notify(transaction, { ...notice, userIds: reviewers, path: `${base}/review` });
    await this.notifications.notify(transaction, {
      ...notice,
      userIds: others,
      path: base + announcement.path,
    });
  }

  /** A promotion that succeeds is its approver's doing. One that fails is news to them. */
  private async approverOf({ id }: Submission, transaction: EntityManager): Promise<number | null> {
    const where = { submissionId: id, type: 'approve' };
    return (await transaction.findOne(AuditEvent, { where, order: { id: 'DESC' } }))?.actorId ?? null;
  }

  private async curators(transaction: EntityManager): Promise<number[]> {
    const users = await transaction.findBy(User, { role: In([...CURATING_ROLES]), disabledAt: IsNull() });
    return users.map(({ id }) => id);
  }
}
