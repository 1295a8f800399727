import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { SubmissionService } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { abandonmentOf } from '../../workbench/index.js';
import { CorrelationApiQuery } from '../preview.dto.js';
import type { Correlations } from './correlation-view.js';
import { CorrelationService } from './correlation.service.js';
import type { Overlap } from './overlap.js';
import { OverlapService } from './overlap.service.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Analysis')
export class CorrelationApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly correlations: CorrelationService,
    private readonly overlaps: OverlapService,
  ) {}

  @Get('correlations')
  @ApiOperation({
    summary: 'The 500 strongest correlations of a staged trait',
    description:
      'Pearson and Spearman, pairwise complete. `cutShort` says that time ran out before the last trait.',
  })
  async correlate(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { trait, ...options }: CorrelationApiQuery,
  ): Promise<Correlations> {
    const submission = await this.submissions.visibleTo(actor, id);
    return this.correlations.correlate(submission, { name: trait, ...options }, actor);
  }

  @Get('overlap')
  @ApiOperation({
    summary: 'Promoted traits that repeat this submission’s, or correlate with them almost perfectly',
  })
  async overlap(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Overlap> {
    return this.overlaps.find(await this.submissions.visibleTo(actor, id), actor, abandonmentOf(response));
  }
}
