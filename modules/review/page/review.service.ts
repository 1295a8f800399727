import { Injectable } from '@nestjs/common';
import type { Actor } from '../../accounts/index.js';
import { ThreadViewService } from '../../discussion/index.js';
import { FileService, ReportService, requireState, type Submission } from '../../submissions/index.js';
import { ChangesService } from '../changes/changes.service.js';
import { DecisionService } from '../decision.service.js';
import type { ReviewQuery } from '../decision.dto.js';
import { Impartiality } from '../impartiality.service.js';
import { FixReview, type ReviewedSteps } from './fix-review.service.js';
import { type Evidence, type Verdict, verdictOn } from './verdict.js';

export interface Review extends Evidence {
  revision: number;
  round: number;
  confidential: boolean;
  mayApprove: boolean;
  verdict: Verdict;
  fixes: Evidence['fixes'] & ReviewedSteps;
  files: { id: number; name: string; bytes: number }[];
}

/** All that a decision rests on, except the overlap with promoted data, which is too slow to wait for. */
@Injectable()
export class ReviewService {
  constructor(
    private readonly reports: ReportService,
    private readonly files: FileService,
    private readonly threads: ThreadViewService,
    private readonly decisions: DecisionService,
    private readonly impartiality: Impartiality,
    private readonly changes: ChangesService,
    private readonly fixes: FixReview,
  ) {}

  /** It counts as a look at this round. */
  async of(curator: Actor, submission: Submission, { since, page = 1 }: ReviewQuery): Promise<Review> {
    requireState(submission, { from: ['in-review'], verb: 'be reviewed' });
    const warnings = (await this.reports.reportOn(submission)).issues.filter(
      ({ severity }) => severity === 'warning',
    );
    const linkTo = (other: number): string =>
      `/submissions/${submission.id}/review?page=${other}${since ? `&since=${since}` : ''}#fixes`;
    const fixes = await this.fixes.steps(submission, page, linkTo);
    const evidence = {
      plan: await this.decisions.plan(submission),
      warnings: {
        open: warnings.filter(({ acknowledged, unpromoted }) => acknowledged === undefined && !unpromoted),
        acknowledged: warnings.filter(({ acknowledged }) => acknowledged !== undefined),
        unpromoted: warnings.filter(
          ({ acknowledged, unpromoted }) => acknowledged === undefined && unpromoted,
        ),
      },
      fixes: { ...fixes, stepCount: fixes.pager.total },
      changes: await this.changes.since(curator, submission, since),
      failure: submission.reason,
      openThreads: await this.threads.countOpen(submission),
    };
    const files = (await this.files.all(submission)).filter(({ replacedIn }) => replacedIn === null);
    await this.changes.noteLook(curator, submission);
    return {
      revision: submission.revision,
      round: submission.round,
      confidential: submission.target.confidential,
      mayApprove: await this.impartiality.mayApprove(curator.id, submission),
      verdict: verdictOn(evidence),
      ...evidence,
      files: files.map(({ id, name, bytes }) => ({ id, name, bytes })),
    };
  }
}
