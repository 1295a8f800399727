import { Controller, Get, type OnModuleInit, Param, Query, Render } from '@nestjs/common';
import { SubmissionFrame, SubmissionService } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { LinkQuery } from './grid.dto.js';
import { GridService } from './grid.service.js';

@Controller('submissions/:id/data')
@Allow('signed-in')
export class GridPageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly grid: GridService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({ key: 'data', label: 'Data', order: 15, path: '/data' });
  }

  @Get()
  @Render('workbench/grid')
  async page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() link: LinkQuery,
  ): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'data');
    if (submission.unread) return frame;
    return { ...frame, wide: true, scripts: ['grid'], landing: await this.grid.landing(submission, link) };
  }
}
