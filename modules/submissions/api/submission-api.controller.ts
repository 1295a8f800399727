import { Body, Controller, Get, HttpCode, Param, Patch, Post, Query, Req, Res } from '@nestjs/common';
import { ApiAcceptedResponse, ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { MultipartService } from '../../uploads/index.js';
import {
  type Actor,
  Allow,
  ApiMayStartJob,
  CurrentActor,
  IdPipe,
  type Paging,
  paging,
  validated,
} from '../../web/index.js';
import { RevisionInput } from '../form-values.js';
import { IntakeService } from '../intake.service.js';
import { ReportService } from '../report.service.js';
import { SubmissionAccess, SUBMITTING_ROLES } from '../submission-access.service.js';
import { SubmissionService } from '../submission.service.js';
import { TransitionService } from '../transition.service.js';
import {
  answer,
  ChangeDetailsInput,
  NewSubmissionInput,
  PageQuery,
  type SubmissionDto,
  submissionDto,
} from './submission.dto.js';

const PAGE_SIZE = 100;

@Controller('api/v1/submissions')
@Allow('signed-in')
@ApiTags('Submissions')
export class SubmissionApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly intake: IntakeService,
    private readonly transitions: TransitionService,
    private readonly reports: ReportService,
    private readonly multipart: MultipartService,
  ) {}

  @Get()
  @ApiOperation({ summary: `Your submissions and those shared with you, ${PAGE_SIZE} to a page` })
  async list(
    @CurrentActor() actor: Actor,
    @Query() { page = 1 }: PageQuery,
  ): Promise<{ submissions: SubmissionDto[] } & Paging> {
    const [submissions, total] = await this.submissions.listFor(actor, (page - 1) * PAGE_SIZE, PAGE_SIZE);
    const seen = await Promise.all(submissions.map((each) => this.access.asSeenBy(actor, each)));
    return { submissions: seen.map(submissionDto), ...paging({ size: PAGE_SIZE, total }, page) };
  }

  @Post()
  @Allow(SUBMITTING_ROLES)
  @ApiOperation({
    summary: 'Upload files as a new submission',
    description: 'A fault in the data never refuses it.',
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: NewSubmissionInput })
  @ApiAcceptedResponse()
  create(
    @CurrentActor() actor: Actor,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return this.multipart.withUploads(actor, request, async ({ fields, files }) =>
      answer(response, await this.intake.create(actor, await validated(NewSubmissionInput, fields), files)),
    );
  }

  @Get(':id')
  @ApiOperation({ summary: 'Where a submission stands' })
  async get(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<SubmissionDto> {
    return submissionDto(await this.access.asSeenBy(actor, await this.reports.freshFor(actor, id)));
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Change its details' })
  @ApiMayStartJob('A new target starts a job that reads the files again')
  async change(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: ChangeDetailsInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.intake.changeDetails(actor, id, body.revision, body));
  }

  @Post(':id/submit')
  @HttpCode(200)
  @ApiOperation({ summary: 'Hand it to the curators', description: 'It must have no errors.' })
  async submit(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: RevisionInput,
  ): Promise<SubmissionDto> {
    return submissionDto(await this.transitions.submit(actor, id, body.revision));
  }

  @Post(':id/withdraw')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take it back from review, as a draft' })
  async withdraw(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: RevisionInput,
  ): Promise<SubmissionDto> {
    return submissionDto(await this.transitions.withdraw(actor, id, body.revision));
  }
}
