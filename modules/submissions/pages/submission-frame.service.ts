import { posix } from 'node:path';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { JobView } from '../../jobs/index.js';
import { type Actor, curates } from '../../web/index.js';
import { meets, SubmissionAccess } from '../submission-access.service.js';
import type { Submission } from '../submission.entity.js';
import { SubmissionService } from '../submission.service.js';
import { EDITABLE_STATES } from '../transitions.js';
import { KIND_WORDS } from './kind-words.js';
import { type Notice, noticeOf } from './notice.js';
import { type Status, statusOf, type StepperStep, stepsOf } from './progress.js';

export interface SubmissionTab {
  key: string;
  label: string;
  /** Lower comes first. */
  order: number;
  /** Below the submission's own address, such as `/files`. */
  path: string;
  shown?(actor: Actor, submission: Submission): boolean | Promise<boolean>;
  /** It runs for every page of the submission, so keep it cheap. Zero is not shown. */
  count?(actor: Actor, submission: Submission): number | Promise<number>;
}

interface ShownTab {
  label: string;
  href: string;
  count: number | undefined;
  current: boolean;
}

export interface FrameModel {
  title: string;
  submission: Submission;
  /** This person can post a fix now. */
  canEdit: boolean;
  frame: {
    path: string;
    exportPath: string;
    kind: string;
    /** The owner, a collaborator or a curator. Nobody else is shown the remarks of the review, or its next step. */
    takesPart: boolean;
    /** For those who neither edit nor curate. */
    notice: Notice | undefined;
    /** Files and details can be changed even when the files could not be read. */
    canChangeFiles: boolean;
    status: Status;
    steps: StepperStep[];
    tabs: ShownTab[];
  };
}

/** What every page of a submission has at its top: the model of the partial `submissions/header`. */
@Injectable()
export class SubmissionFrame implements OnModuleInit {
  private readonly tabs: SubmissionTab[] = [];

  constructor(
    private readonly access: SubmissionAccess,
    private readonly submissions: SubmissionService,
    private readonly jobView: JobView,
  ) {}

  onModuleInit(): void {
    this.jobView.frameWith(async (actor, id) => {
      const submission = await this.submissions.find(id);
      if (!submission || !(await this.access.relationOf(actor, submission))) return undefined;
      return this.model(actor, submission);
    });
  }

  addTab(tab: SubmissionTab): void {
    this.tabs.push(tab);
    this.tabs.sort((a, b) => a.order - b.order);
  }

  async model(actor: Actor, submission: Submission, tabKey?: string): Promise<FrameModel> {
    const relation = await this.access.relationOf(actor, submission);
    const edits = meets(relation, 'edit');
    const canChangeFiles = edits && EDITABLE_STATES.includes(submission.state) && submission.jobId === null;
    const path = `/submissions/${submission.id}`;
    const tabs: ShownTab[] = [];
    for (const tab of this.tabs) {
      if (!((await tab.shown?.(actor, submission)) ?? true)) continue;
      const count = await tab.count?.(actor, submission);
      tabs.push({ label: tab.label, href: posix.join(path, tab.path), count, current: tab.key === tabKey });
    }
    return {
      title: [submission.title, tabs.find(({ current }) => current)?.label].filter(Boolean).join(' · '),
      submission,
      canEdit: canChangeFiles && !submission.unread,
      frame: {
        path,
        exportPath: `/api/v1${path}/export`,
        kind: KIND_WORDS[submission.target.kind].label,
        takesPart: meets(relation, 'take-part'),
        notice: edits || curates(actor) ? undefined : noticeOf(submission),
        canChangeFiles,
        status: statusOf(submission, {
          edits,
          owns: edits && actor.id === submission.ownerId,
          curates: curates(actor),
        }),
        steps: stepsOf(submission),
        tabs,
      },
    };
  }
}
