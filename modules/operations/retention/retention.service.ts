import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { afterCommit, WorkflowStore } from '../../database/index.js';
import { NotificationService } from '../../discussion/index.js';
import { Settings } from '../../settings/index.js';
import {
  AuditEvent,
  AuditLog,
  type LockedSubmission,
  SubmissionRepository,
} from '../../submissions/index.js';
import { type Chore, Sweeper } from '../../uploads/index.js';
import { counted, quoted } from '../../words/index.js';
import { Leftovers } from './leftovers.service.js';

const DAY_MS = 86_400_000;
const WARNING = 'retention-warning';

/** Drafts that were never in review, that have something to clear, and that nothing has touched since `cutOff`. */
function selectAbandoned(cutOff: number): string {
  return `SELECT s.id FROM gr_submission s
    WHERE s.state = 'draft' AND s.round = 0 AND s.jobId IS NULL AND s.updatedAt < ${cutOff}
      AND (s.stagingFile IS NOT NULL OR EXISTS (SELECT 1 FROM gr_upload u WHERE u.submissionId = s.id))
      AND NOT EXISTS (SELECT 1 FROM gr_event e WHERE e.submissionId = s.id AND e.type <> '${WARNING}' AND e.at >= ${cutOff})
      AND NOT EXISTS (SELECT 1 FROM gr_mapping m WHERE m.submissionId = s.id AND m.requestedAt >= ${cutOff})`;
}

/** Warns the owners of abandoned drafts, and later clears them. The audit log remembers who has been warned. */
@Injectable()
export class RetentionService implements Chore, OnModuleInit {
  private readonly logger = new Logger(RetentionService.name);

  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly submissions: SubmissionRepository,
    private readonly audit: AuditLog,
    private readonly notifications: NotificationService,
    private readonly leftovers: Leftovers,
    private readonly sweeper: Sweeper,
  ) {}

  onModuleInit(): void {
    this.sweeper.add(this);
  }

  async sweep(): Promise<void> {
    const days = this.settings.env.GREENROOM_RETENTION_DAYS;
    if (days !== undefined) {
      const abandoned = await this.store.reader.query<{ id: number }[]>(
        selectAbandoned(Date.now() - days * DAY_MS),
      );
      for (const { id } of abandoned) await this.submissions.lock(id, (locked) => this.advance(locked, days));
    }
    await this.leftovers.remove();
  }

  /** It looks again under the lock, since the owner or another server may have been quicker. */
  private async advance(locked: LockedSubmission, days: number): Promise<void> {
    const { transaction, submission } = locked;
    const isIdleSince = async (time: number): Promise<boolean> =>
      (await transaction.query<unknown[]>(`${selectAbandoned(time)} AND s.id = ?`, [submission.id])).length >
      0;
    if (!(await isIdleSince(Date.now() - days * DAY_MS))) return;
    const warning = await transaction.findOne(AuditEvent, {
      where: { submissionId: submission.id, type: WARNING },
      order: { id: 'DESC' },
    });
    if (!warning || !(await isIdleSince(warning.at))) await this.warn(locked, days);
    else if (Date.now() >= Number(warning.details.clearsAt)) await this.clear(locked);
  }

  private async warn(locked: LockedSubmission, days: number): Promise<void> {
    const clearsAt = Date.now() + this.settings.env.GREENROOM_RETENTION_GRACE_DAYS * DAY_MS;
    const date = new Date(clearsAt).toISOString().slice(0, 10);
    const text =
      `Nothing has happened to this draft for ${counted(days, 'day')}, so its files and fixes will be removed on ${date}. ` +
      'To keep them, change it or add a comment before then.';
    await this.audit.record(locked.transaction, locked.submission, {
      type: WARNING,
      actorId: null,
      details: { text, clearsAt },
    });
    await this.tell(locked, `will be cleared on ${date}`, text);
  }

  private async clear(locked: LockedSubmission): Promise<void> {
    const { transaction, submission } = locked;
    const text =
      'This draft lay untouched after a warning, so its files and fixes were removed. Upload the files again to go on.';
    await this.leftovers.letGo(transaction, submission);
    await locked.update(
      {
        revision: submission.revision + 1,
        stagingFile: null,
        startedFromId: null,
        unread: true,
        counts: { samples: 0, traits: 0, values: 0, markers: 0, calls: 0 },
        errors: 0,
        warnings: 0,
        failure: null,
      },
      { type: 'cleared', actorId: null, details: { text } },
    );
    await this.tell(locked, 'has been cleared', text);
    afterCommit(transaction, () =>
      this.logger.log({ msg: 'Cleared an abandoned draft', submissionId: submission.id }),
    );
  }

  private tell({ transaction, submission }: LockedSubmission, news: string, quote: string): Promise<void> {
    return this.notifications.notify(transaction, {
      userIds: [submission.ownerId],
      submission,
      text: `Your draft ${quoted(submission.title)} ${news}`,
      quote,
      path: `/submissions/${submission.id}`,
    });
  }
}
