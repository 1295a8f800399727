import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { Actor } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { type ReceivedFile, UploadKeeper } from '../uploads/index.js';
import { AuditLog } from './audit-log.service.js';
import { type Details, detailsOf, type DetailsInput, UNPLACED } from './details.js';
import { FileService, type KeptFile, requireUsableFiles } from './file.service.js';
import { StageJobs } from './stage-jobs.service.js';
import { StagingStore } from './staging.store.js';
import { Submission } from './submission.entity.js';
import { LockedSubmission, SubmissionRepository } from './submission.repository.js';
import { SubmissionService } from './submission.service.js';
import { requireState, TRANSITIONS } from './transitions.js';

export interface CreateOptions {
  /** The submission then asks for the species or population that the input lacks. */
  mayLackPopulation?: boolean;
  /** Runs in the transaction that makes the submission, which is not made if this throws. */
  alongside?: (transaction: EntityManager, submission: Submission) => Promise<unknown>;
}

function blank(owner: Actor, details: Details): Partial<Submission> {
  const now = Date.now();
  return {
    ...details,
    ownerId: owner.id,
    state: 'draft',
    returnState: 'draft',
    revision: 0,
    round: 0,
    startedFromId: null,
    stagingFile: null,
    unread: true,
    counts: { samples: 0, traits: 0, values: 0, markers: 0, calls: 0 },
    errors: 0,
    warnings: 0,
    reason: null,
    submittedAt: null,
    createdAt: now,
    updatedAt: now,
  };
}

/** Starts submissions, and changes what they are made from: their files and their details. */
@Injectable()
export class IntakeService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly uploads: UploadKeeper,
    private readonly files: FileService,
    private readonly staged: StagingStore,
    private readonly jobs: StageJobs,
    private readonly audit: AuditLog,
  ) {}

  async create(
    actor: Actor,
    input: DetailsInput,
    files: readonly ReceivedFile[],
    { mayLackPopulation, alongside }: CreateOptions = {},
  ): Promise<Submission> {
    const details = detailsOf(input, mayLackPopulation ? UNPLACED : undefined);
    requireUsableFiles(files);
    return this.store.transaction((transaction) =>
      this.uploads.keep(transaction, actor.id, files, () =>
        this.start(transaction, actor, blank(actor, details), files, alongside),
      ),
    );
  }

  /** A new draft with a closed submission's files and details. Its fixes are replayed when the files are read. */
  async startAgain(actor: Actor, id: number): Promise<Submission> {
    const closed = await this.finder.editableBy(actor, id);
    if (closed.ownerId !== actor.id)
      throw new Refusal('forbidden', 'Only its submitter can start a new submission from this one.');
    requireState(closed, { from: ['rejected', 'retracted'], verb: 'start a new one' });
    const { title, description, target } = closed;
    const files = await this.files.inUse(closed);
    const fields = { ...blank(actor, { title, description, target }), startedFromId: id };
    return this.store.transaction((transaction) => this.start(transaction, actor, fields, files));
  }

  async addFiles(
    actor: Actor,
    id: number,
    { revision, replaceAll }: { revision: number; replaceAll?: boolean },
    files: readonly ReceivedFile[],
  ): Promise<Submission> {
    requireState(await this.finder.editableBy(actor, id), TRANSITIONS.stage);
    requireUsableFiles(files);
    return this.change(actor, id, revision, (locked) =>
      this.uploads.keep(locked.transaction, actor.id, files, async () => {
        await this.files.add(locked, actor, files, replaceAll);
        await this.jobs.startReading(locked, actor);
      }),
    );
  }

  removeFile(actor: Actor, id: number, revision: number, uploadId: number): Promise<Submission> {
    return this.change(actor, id, revision, async (locked) => {
      await this.files.remove(locked, actor, uploadId);
      await this.jobs.startReading(locked, actor);
    });
  }

  /** Any change raises the revision, so that a stale form is refused. For a new target the files are read again. */
  changeDetails(actor: Actor, id: number, revision: number, input: DetailsInput): Promise<Submission> {
    return this.change(actor, id, revision, async (locked) => {
      const { title, description, unread } = locked.submission;
      const details = detailsOf(input, locked.submission);
      if (
        actor.id !== locked.submission.ownerId &&
        details.target.confidential !== locked.submission.target.confidential
      ) {
        throw new Refusal(
          'forbidden',
          'Only the submitter decides whether the data is confidential, so nothing was changed.',
        );
      }
      const retargeted = !isDeepStrictEqual(details.target, locked.submission.target);
      if (!retargeted && details.title === title && details.description === description) return;
      await locked.update({ ...details, revision: revision + 1 }, { type: 'details', actorId: actor.id });
      if (retargeted) await this.jobs.startReading(locked, actor);
      else if (!unread)
        this.staged.write(locked.submission, ({ meta }) => meta.set('revision', revision + 1));
    });
  }

  private async start(
    transaction: EntityManager,
    actor: Actor,
    fields: Partial<Submission>,
    files: readonly KeptFile[],
    alongside?: CreateOptions['alongside'],
  ): Promise<Submission> {
    const submission = await transaction.save(transaction.create(Submission, fields));
    await alongside?.(transaction, submission);
    const locked = new LockedSubmission(submission, transaction, this.audit);
    if (fields.startedFromId) {
      const details = { text: `With the files, details and fixes of submission ${fields.startedFromId}` };
      await this.audit.record(transaction, submission, {
        type: 'started-again',
        actorId: actor.id,
        details,
      });
    }
    await this.files.add(locked, actor, files);
    await this.jobs.startReading(locked, actor);
    return submission;
  }

  private async change(
    actor: Actor,
    id: number,
    revision: number,
    work: (locked: LockedSubmission) => Promise<void>,
  ): Promise<Submission> {
    await this.finder.editableBy(actor, id);
    return this.submissions.change(id, revision, (locked) => {
      requireState(locked.submission, TRANSITIONS.stage);
      return work(locked);
    });
  }
}
