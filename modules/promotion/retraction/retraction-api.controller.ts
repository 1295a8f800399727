import { Body, Controller, Get, Param, Post, Res } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { answer, IntakeService, type SubmissionDto, SUBMITTING_ROLES } from '../../submissions/index.js';
import { type Actor, Allow, ApiMayStartJob, CURATING_ROLES, CurrentActor, IdPipe } from '../../web/index.js';
import { RetractionRequests } from './retraction-request.service.js';
import { RetractionInput } from './retraction.dto.js';
import type { RetractionPlan } from './retraction.service.js';

@Controller('api/v1/submissions/:id')
@ApiTags('Review')
export class RetractionApiController {
  constructor(
    private readonly requests: RetractionRequests,
    private readonly intake: IntakeService,
  ) {}

  @Get('retraction-plan')
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'What a retraction would remove' })
  plan(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<RetractionPlan> {
    return this.requests.plan(actor, id);
  }

  @Post('retract')
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Remove what its promotion added' })
  @ApiMayStartJob('Its job was still at work after ten seconds')
  async retract(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: RetractionInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.requests.startAndWait(actor, id, body));
  }

  @Post('start-again')
  @Allow(SUBMITTING_ROLES)
  @ApiOperation({
    summary: 'Start a new draft with the files, details and fixes of a retracted or rejected one',
  })
  @ApiAcceptedResponse({ description: 'The new submission' })
  async startAgain(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.intake.startAgain(actor, id));
  }
}
