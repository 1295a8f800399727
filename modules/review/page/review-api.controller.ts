import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, SubmissionService } from '../../submissions/index.js';
import { type Actor, Allow, CURATING_ROLES, CurrentActor, IdPipe } from '../../web/index.js';
import { ReviewQuery } from '../decision.dto.js';
import { FixReview } from './fix-review.service.js';
import { type ReviewDto, reviewDto, type ReviewedStepDto, reviewedStepDto } from './review.dto.js';
import { ReviewService } from './review.service.js';

@Controller('api/v1/submissions/:id/review')
@Allow(CURATING_ROLES)
@ApiTags('Review')
export class ReviewApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly reviews: ReviewService,
    private readonly fixes: FixReview,
  ) {}

  @Get()
  @ApiOperation({
    summary: 'The verdict, plan, warnings and fixes, and what has changed since you last looked',
  })
  async review(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ReviewQuery,
  ): Promise<ReviewDto> {
    const submission = await this.submissions.visibleTo(actor, id);
    return reviewDto(await this.reviews.of(actor, submission, query), query.page);
  }

  @Get('steps/:step')
  @ApiOperation({ summary: 'Each change of one step: before, after, file and line' })
  async step(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('step', IdPipe) step: number,
    @Query() { page }: PageQuery,
  ): Promise<ReviewedStepDto> {
    const submission = await this.submissions.visibleTo(actor, id);
    return reviewedStepDto(await this.fixes.step(submission, step, page), page);
  }
}
