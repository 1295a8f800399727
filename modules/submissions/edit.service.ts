import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { standing } from '../checks/index.js';
import { applyEdit, type Edit, effortOf } from '../fixes/index.js';
import { happeningOf, StageJobs } from './stage-jobs.service.js';
import { StagingStore } from './staging.store.js';
import type { Submission } from './submission.entity.js';
import { type LockedSubmission, SubmissionRepository } from './submission.repository.js';
import { SubmissionService } from './submission.service.js';
import { conflict, requireState, TRANSITIONS, UNREAD } from './transitions.js';

/** Fixes, undo and redo: at once where that is quick, and otherwise as a job. */
@Injectable()
export class EditService {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly files: StagingStore,
    private readonly jobs: StageJobs,
  ) {}

  /** `nextUrl` is where a job's page leads, if it comes to a job. */
  async edit(actor: Actor, id: number, revision: number, edit: Edit, nextUrl?: string): Promise<Submission> {
    await this.finder.editableBy(actor, id);
    return this.submissions.change(id, revision, async (locked) => {
      const { submission } = locked;
      requireState(submission, TRANSITIONS.stage);
      if (submission.unread) throw conflict(submission, UNREAD);
      const effort = await this.files.read(submission, (staging) => effortOf(staging, edit));
      if (effort === 'quick') await this.editNow(locked, actor, edit);
      else await this.jobs.startEdit(locked, actor, edit, nextUrl);
    });
  }

  /** Checks against the catalog as it is now, and reads the files if that has not been done. */
  async recheck(actor: Actor, id: number, revision: number): Promise<Submission> {
    await this.finder.editableBy(actor, id);
    return this.submissions.change(id, revision, (locked) => {
      requireState(locked.submission, TRANSITIONS.stage);
      return locked.submission.unread
        ? this.jobs.startReading(locked, actor)
        : this.jobs.startEdit(locked, actor, null);
    });
  }

  private async editNow(locked: LockedSubmission, actor: Actor, edit: Edit): Promise<void> {
    const revision = locked.submission.revision + 1;
    const [step, checked] = this.files.write(locked.submission, (staging) => {
      staging.meta.set('revision', revision);
      return [applyEdit(staging, edit), standing(staging)] as const;
    });
    await locked.update({ revision, ...checked, failure: null }, happeningOf(edit, step, actor.id));
  }
}
