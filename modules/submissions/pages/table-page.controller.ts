import { Controller, Get, Param, Query, Render } from '@nestjs/common';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { StagingStore } from '../staging.store.js';
import { SubmissionService } from '../submission.service.js';
import { TableQuery } from './page.dto.js';
import { SubmissionFrame } from './submission-frame.service.js';
import { tableView } from './table-view.js';

/** The staged data as a plain table, which needs no script. */
@Controller('submissions/:id/table')
@Allow('signed-in')
export class TablePageController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly staged: StagingStore,
    private readonly frame: SubmissionFrame,
  ) {}

  @Get()
  @Render('submissions/table')
  async page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: TableQuery,
  ): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'data');
    if (submission.unread) return frame;
    const path = `/submissions/${id}/table`;
    return {
      ...frame,
      table: await this.staged.read(submission, (staging) => tableView(staging, path, query)),
    };
  }
}
