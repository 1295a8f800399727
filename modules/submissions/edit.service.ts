import { Injectable } from '@nestjs/common';
import type { Actor } from '../accounts/index.js';
import { standing } from '../checks/index.js';
import { applyEdit, type Edit, effortOf } from '../fixes/index.js';
import { Refusal } from '../refusal/index.js';
import type { Happening } from './audit-log.service.js';
import { lastEdit } from './last-edit.js';
import { happeningOf, StageJobs } from './stage-jobs.service.js';
import { StagingStore } from './staging.store.js';
import type { Submission } from './submission.entity.js';
import { type SubmissionChange, SubmissionRepository } from './submission.repository.js';
import { SubmissionService } from './submission.service.js';
import { conflict, JUST_CHANGED, requireState, TRANSITIONS, UNREAD } from './transitions.js';

/** Fixes, undo and redo: at once where that is quick, and otherwise as a job. */
@Injectable()
export class EditService {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly staged: StagingStore,
    private readonly jobs: StageJobs,
  ) {}

  /** `nextUrl` is where a job's page leads, if it comes to a job. */
  async edit(actor: Actor, id: number, revision: number, edit: Edit, nextUrl?: string): Promise<Submission> {
    await this.finder.editableBy(actor, id);
    let made = false as boolean;
    try {
      return await this.submissions.change(id, revision, async (locked) => {
        const { submission } = locked;
        requireState(submission, TRANSITIONS.stage);
        if (submission.unread) throw conflict(submission, UNREAD);
        const effort = await this.staged.read(submission, (staging) => effortOf(staging, edit));
        if (effort !== 'quick') return this.jobs.startEdit(locked, actor, edit, nextUrl);
        const { change, happening } = this.editNow(submission, actor, edit);
        made = true;
        await locked.update(change, happening);
      });
    } catch (error) {
      // Tried again after a deadlock, the transaction is refused as stale because of its own edit.
      if (made && error instanceof Refusal) return this.finder.editableBy(actor, id);
      throw error;
    }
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

  /** Commits to the staging file, and gives what the row must follow with. */
  private editNow(
    submission: Submission,
    actor: Actor,
    edit: Edit,
  ): { change: SubmissionChange; happening: Happening } {
    const revision = submission.revision + 1;
    return this.staged.write(submission, (staging) => {
      // The row's lock goes with its connection, so another server may have edited since it was taken.
      if ((staging.meta.get('revision') ?? 0) >= revision) throw conflict(submission, JUST_CHANGED);
      staging.meta.set('revision', revision);
      const happening = happeningOf(edit, applyEdit(staging, edit), actor.id);
      lastEdit(staging).set('lastEdit', { revision, happening });
      return { change: { revision, ...standing(staging), failure: null }, happening };
    });
  }
}
