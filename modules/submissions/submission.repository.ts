import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { standing } from '../checks/index.js';
import { WorkflowStore } from '../database/index.js';
import { AuditLog, type Happening } from './audit-log.service.js';
import { lastEdit } from './last-edit.js';
import { StagingStore } from './staging.store.js';
import { Submission } from './submission.entity.js';
import {
  conflict,
  EDITABLE_STATES,
  JUST_CHANGED,
  nextState,
  requireRevision,
  type TransitionName,
} from './transitions.js';

export type SubmissionChange = Partial<Omit<Submission, 'id' | 'state'>>;

/** A submission whose row is locked until the transaction ends. The lock is also the right to write its staging file. */
export class LockedSubmission {
  constructor(
    readonly submission: Submission,
    readonly transaction: EntityManager,
    private readonly audit: AuditLog,
  ) {}

  async update(change: SubmissionChange, happening?: Happening): Promise<void> {
    await this.write(change);
    if (happening) await this.audit.record(this.transaction, this.submission, happening);
  }

  /** The only way in which a state changes. The history is written with it. */
  async transition(
    name: TransitionName,
    happening: Omit<Happening, 'type'>,
    change: SubmissionChange = {},
  ): Promise<void> {
    await this.write({ ...change, state: nextState(this.submission, name) });
    await this.audit.record(this.transaction, this.submission, { ...happening, type: name });
  }

  private async write(change: Partial<Submission>): Promise<void> {
    const { id, state, revision } = this.submission;
    const values = { ...change, updatedAt: Date.now() };
    const { affected } = await this.transaction.update(Submission, { id, state, revision }, values as object);
    if (affected !== 1) throw conflict(this.submission, JUST_CHANGED);
    Object.assign(this.submission, values);
  }
}

@Injectable()
export class SubmissionRepository {
  constructor(
    private readonly store: WorkflowStore,
    private readonly staged: StagingStore,
    private readonly audit: AuditLog,
  ) {}

  async find(id: number): Promise<Submission | null> {
    const submission = await this.store.reader.findOneBy(Submission, { id });
    if (!submission || !(await this.isBehind(submission))) return submission;
    return this.lock(id, async (locked) => {
      if (await this.isBehind(locked.submission)) await this.catchUp(locked);
      return locked.submission;
    });
  }

  lock<Result>(id: number, work: (locked: LockedSubmission) => Promise<Result>): Promise<Result> {
    return this.store.transaction(async (transaction) => {
      const submission = await transaction.findOneOrFail(Submission, {
        where: { id },
        lock: this.store.rowLock,
      });
      return work(new LockedSubmission(submission, transaction, this.audit));
    });
  }

  /** For what a person does. It is refused unless they saw the current revision and no job is at work. */
  change(
    id: number,
    revision: number,
    work: (locked: LockedSubmission) => Promise<void>,
  ): Promise<Submission> {
    return this.lock(id, async (locked) => {
      const { submission } = locked;
      // The refusal below rolls this back; the next read of the submission does it for good.
      if (await this.isBehind(submission)) await this.catchUp(locked);
      requireRevision(submission, revision);
      if (submission.jobId !== null) {
        throw conflict(
          submission,
          'A job is working on this submission, so nothing was done. Wait for it to end.',
        );
      }
      await work(locked);
      return submission;
    });
  }

  /** For what a job does at its end. Nothing happens if the job no longer holds the submission. */
  release(id: number, jobId: number, work: (locked: LockedSubmission) => Promise<void>): Promise<Submission> {
    return this.lock(id, async (locked) => {
      if (locked.submission.jobId === jobId) await work(locked);
      return locked.submission;
    });
  }

  /** A quick edit commits to the staging file first. A crash just then leaves the row one revision behind it. */
  private async isBehind(submission: Submission): Promise<boolean> {
    const { state, jobId, stagingFile, revision } = submission;
    if (!EDITABLE_STATES.includes(state) || jobId !== null || stagingFile === null) return false;
    return this.staged.read(submission, ({ meta }) => (meta.get('revision') ?? 0) > revision);
  }

  private catchUp(locked: LockedSubmission): Promise<void> {
    return this.staged.read(locked.submission, (staging) => {
      const revision = staging.meta.get('revision');
      const edit = lastEdit(staging).get('lastEdit');
      // Without an edit of that revision, it was a change of details that never committed.
      const happening = edit?.revision === revision ? edit?.happening : undefined;
      return locked.update({ revision, ...standing(staging), failure: null }, happening);
    });
  }
}
