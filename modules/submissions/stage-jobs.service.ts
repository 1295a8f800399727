import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import type { Edit, Step } from '../fixes/index.js';
import { JobService } from '../jobs/index.js';
import { quoted } from '../words/index.js';
import type { Happening } from './audit-log.service.js';
import type { Submission } from './submission.entity.js';
import type { LockedSubmission } from './submission.repository.js';

declare module '../jobs/job-handler.js' {
  interface JobPayloads {
    stage: StagePayload;
  }
}

export interface StagePayload {
  submissionId: number;
  actorId: number;
}

export function happeningOf(edit: Edit, step: Step, actorId: number): Happening {
  const type = edit.action === 'import' ? 'fix' : edit.action;
  const suggestion = edit.action === 'fix' ? edit.suggestion : undefined;
  const details = { text: step.description, step: step.id, changes: step.changes.count, suggestion };
  return { type, actorId, details };
}

/** Hands a submission to a job that builds its next staging file. */
@Injectable()
export class StageJobs {
  constructor(private readonly jobs: JobService) {}

  /** Reads the current files, and replays the fixes on them. */
  async startReading(locked: LockedSubmission, actor: Actor): Promise<void> {
    const { submission } = locked;
    const jobId = await this.enqueue(locked, actor, {
      title: `Reading the files of ${quoted(submission.title)}`,
      advice:
        'Your files and fixes are kept. Open the submission to read the files again, or to replace them.',
    });
    const returnState: Submission['returnState'] =
      submission.state === 'changes-requested' ? submission.state : 'draft';
    await locked.transition(
      'stage',
      { actorId: actor.id },
      { jobId, returnState, unread: true, failure: null },
    );
  }

  /** Without an edit, it only checks again. */
  async startEdit(
    locked: LockedSubmission,
    actor: Actor,
    edit: Edit | null,
    nextUrl?: string,
  ): Promise<void> {
    const jobId = await this.enqueue(locked, actor, {
      title: `${edit ? 'Changing' : 'Checking'} ${quoted(locked.submission.title)}`,
      advice: 'Nothing was changed. Open the submission to try again.',
      nextUrl,
    });
    await locked.update({ jobId, pendingEdit: edit, failure: null });
  }

  private async enqueue(
    { submission: { id: submissionId }, transaction }: LockedSubmission,
    actor: Actor,
    {
      nextUrl = `/submissions/${submissionId}`,
      ...wording
    }: { title: string; advice: string; nextUrl?: string },
  ): Promise<number> {
    const payload = { submissionId, actorId: actor.id };
    const request = { name: 'stage', payload, ownerId: actor.id, submissionId, nextUrl, ...wording } as const;
    return (await this.jobs.enqueue(transaction, request)).id;
  }
}
