import { Body, Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { PromotionPlan } from '../promotion/index.js';
import { type SubmissionDto, submissionDto, SubmissionService } from '../submissions/index.js';
import { type Actor, Allow, CURATING_ROLES, CurrentActor, IdPipe } from '../web/index.js';
import { ApprovalInput, ReasonInput } from './decision.dto.js';
import { DecisionService } from './decision.service.js';

@Controller('api/v1')
@Allow(CURATING_ROLES)
@ApiTags('Review')
export class DecisionApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly decisions: DecisionService,
  ) {}

  @Get('submissions/:id/plan')
  @ApiOperation({ summary: 'What a promotion would add, table by table' })
  async plan(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<PromotionPlan> {
    return this.decisions.plan(await this.submissions.visibleTo(actor, id));
  }

  @Post('submissions/:id/approve')
  @HttpCode(202)
  @ApiOperation({ summary: 'Approve it, and start its promotion' })
  async approve(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: ApprovalInput,
  ): Promise<SubmissionDto> {
    return submissionDto(await this.decisions.approve(actor, id, body));
  }

  @Post('submissions/:id/request-changes')
  @HttpCode(200)
  @ApiOperation({ summary: 'Send it back to the submitter' })
  async requestChanges(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: ReasonInput,
  ): Promise<SubmissionDto> {
    return submissionDto(await this.decisions.decline(actor, id, 'request-changes', body));
  }

  @Post('submissions/:id/reject')
  @HttpCode(200)
  @ApiOperation({ summary: 'Reject it for good' })
  async reject(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: ReasonInput,
  ): Promise<SubmissionDto> {
    return submissionDto(await this.decisions.decline(actor, id, 'reject', body));
  }
}
