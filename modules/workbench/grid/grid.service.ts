import { Injectable } from '@nestjs/common';
import { catalogStamp } from '../../checks/index.js';
import type { Fix } from '../../fixes/index.js';
import { RevisionCache } from '../../staging/index.js';
import {
  EDITABLE_STATES,
  requireRevision,
  StagingStore,
  type Submission,
  SubmissionAccess,
  SubmissionService,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { readBlock } from './block.js';
import { columnsOf } from './columns.js';
import { fixesForEntry } from './entry.js';
import type { Block, Columns, GridStatus, Landing, Ordering, SheetKey, View } from './grid-model.js';
import type { BlockInput, EntryInput } from './grid.dto.js';
import { landingOf, type Link, statusOf } from './opening.js';
import { orderingOf } from './ordering.js';
import { Sheet } from './sheet.js';

const ORDERINGS_KEPT = 12;

@Injectable()
export class GridService {
  private readonly orderings = new RevisionCache(ORDERINGS_KEPT);

  constructor(
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly staged: StagingStore,
  ) {}

  landing(submission: Submission, link: Link): Promise<Landing> {
    return this.staged.read(submission, (staging) => landingOf(staging, link));
  }

  async status(actor: Actor, id: number): Promise<GridStatus> {
    const submission = await this.submissions.visibleTo(actor, id);
    const status = await this.staged.read(submission, statusOf);
    return { ...status, readOnly: await this.whyReadOnly(actor, submission) };
  }

  columns(actor: Actor, id: number, key: SheetKey): Promise<Columns> {
    return this.read(actor, id, key, columnsOf);
  }

  ordering(actor: Actor, id: number, view: View): Promise<Ordering> {
    // A change in the catalog changes the issues without raising the revision.
    return this.read(actor, id, view.sheet, (sheet) =>
      this.orderings.of(sheet.staging, [catalogStamp(sheet.staging), view], () => orderingOf(sheet, view)),
    );
  }

  block(actor: Actor, id: number, input: BlockInput): Promise<Block> {
    return this.read(actor, id, input.sheet, (sheet) => readBlock(sheet, input));
  }

  async fixes(actor: Actor, id: number, input: EntryInput): Promise<{ fixes: Fix[] }> {
    const submission = await this.submissions.editableBy(actor, id);
    // Ids may mean other rows at another revision.
    requireRevision(submission, input.revision);
    return {
      fixes: await this.staged.read(submission, (staging) =>
        fixesForEntry(new Sheet(staging, input.sheet), input),
      ),
    };
  }

  private async read<Result>(
    actor: Actor,
    id: number,
    key: SheetKey,
    use: (sheet: Sheet) => Promise<Result>,
  ): Promise<Result> {
    return this.staged.read(await this.submissions.visibleTo(actor, id), (staging) =>
      use(new Sheet(staging, key)),
    );
  }

  private async whyReadOnly(actor: Actor, submission: Submission): Promise<string | undefined> {
    if ((await this.access.rightOf(actor, submission)) !== 'edit')
      return 'You may see this data, but not change it.';
    if (submission.jobId !== null)
      return 'A job is at work on this submission. Reload the page when it has ended.';
    if (submission.state === 'in-review') return 'It is in review. Withdraw it to change it.';
    return EDITABLE_STATES.includes(submission.state) ? undefined : `It has been ${submission.state}.`;
  }
}
