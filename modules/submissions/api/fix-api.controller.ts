import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { ExamplePage } from '../../checks/index.js';
import { type Actor, Allow, ApiMayStartJob, CurrentActor, IdPipe } from '../../web/index.js';
import { EditService } from '../edit.service.js';
import { RevisionInput } from '../form-values.js';
import { ReportService, type SubmissionReport } from '../report.service.js';
import { SubmissionService } from '../submission.service.js';
import { answer, ExamplesQuery, FixesInput, type SubmissionDto } from './submission.dto.js';

const AS_A_JOB = 'A large change runs as a job';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Issues and fixes')
export class FixApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly reports: ReportService,
    private readonly edits: EditService,
  ) {}

  @Get('issues')
  @ApiOperation({ summary: 'The report: one entry for each rule that fired, with suggestions' })
  async issues(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<SubmissionReport> {
    return this.reports.reportOn(await this.reports.freshFor(actor, id));
  }

  @Get('issues/:rule')
  @ApiOperation({ summary: 'Every place where one rule fired, a page at a time' })
  async examples(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('rule') rule: string,
    @Query() { limit = 100, after }: ExamplesQuery,
  ): Promise<ExamplePage> {
    return this.reports.examples(await this.submissions.visibleTo(actor, id), rule, limit, after);
  }

  @Post('fixes')
  @ApiOperation({ summary: 'Apply fixes as one step' })
  @ApiMayStartJob(AS_A_JOB)
  async fix(
    @CurrentActor() author: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { revision, fixes, description }: FixesInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(
      response,
      await this.edits.edit(author, id, revision, { action: 'fix', author, fixes, description }),
    );
  }

  @Post('undo')
  @ApiOperation({ summary: 'Undo the last step' })
  @ApiMayStartJob(AS_A_JOB)
  async undo(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { revision }: RevisionInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.edits.edit(actor, id, revision, { action: 'undo' }));
  }

  @Post('redo')
  @ApiOperation({ summary: 'Redo the step that was undone last' })
  @ApiMayStartJob(AS_A_JOB)
  async redo(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { revision }: RevisionInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.edits.edit(actor, id, revision, { action: 'redo' }));
  }

  @Post('recheck')
  @ApiOperation({
    summary: 'Check again, against the catalog as it is now',
    description: 'It also reads the files, if the job that should have read them failed or was cancelled.',
  })
  @ApiAcceptedResponse()
  async recheck(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { revision }: RevisionInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.edits.recheck(actor, id, revision));
  }
}
