import { Controller, Get, type OnModuleInit, Param, Query, Render } from '@nestjs/common';
import { type Submission, SubmissionFrame, SubmissionService } from '../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { CorrelationService } from './correlate/correlation.service.js';
import { ExploreService } from './explore/explore.service.js';
import { submissionBase } from './links.js';
import { CorrelationPageQuery, ExploreQuery, TraitQuery } from './preview.dto.js';
import { TraitPageService } from './trait/trait-page.service.js';

@Controller('submissions/:id')
@Allow('signed-in')
export class PreviewPageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly explorer: ExploreService,
    private readonly traits: TraitPageService,
    private readonly correlations: CorrelationService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({ key: 'explore', label: 'Explore', order: 18, path: '/explore' });
  }

  @Get('explore')
  @Render('preview/page')
  explore(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ExploreQuery,
  ): Promise<object> {
    return this.page(actor, id, 'preview/explore', (submission, base) =>
      this.explorer.model(submission, base, query),
    );
  }

  @Get('trait')
  @Render('preview/page')
  trait(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: TraitQuery,
  ): Promise<object> {
    return this.page(actor, id, 'preview/trait', (submission, base) =>
      this.traits.model(submission, base, query, actor),
    );
  }

  @Get('correlate')
  @Render('preview/page')
  correlate(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: CorrelationPageQuery,
  ): Promise<object> {
    return this.page(actor, id, 'preview/correlate', (submission, base) =>
      this.correlations.model(submission, base, query, actor),
    );
  }

  private async page(
    actor: Actor,
    id: number,
    partial: string,
    model: (submission: Submission, base: string) => Promise<object>,
  ): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'explore');
    return submission.unread
      ? frame
      : { ...frame, partial, ...(await model(submission, submissionBase(submission))) };
  }
}
