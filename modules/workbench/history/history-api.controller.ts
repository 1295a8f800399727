import { Body, Controller, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { FixPreview, SheetPreview } from '../../fixes/index.js';
import {
  answer,
  FixesInput,
  PageQuery,
  type SubmissionDto,
  SubmissionService,
} from '../../submissions/index.js';
import {
  type Actor,
  Allow,
  ApiFile,
  ApiMayStartJob,
  CurrentActor,
  IdPipe,
  paging,
  type Paging,
  rowsOn,
} from '../../web/index.js';
import { abandonmentOf } from './abandonment.js';
import { ExchangeService } from './exchange.service.js';
import { FixPreviewService } from './fix-preview.service.js';
import { OneFileInput } from './history.dto.js';
import { type HistoryPage, HistoryService, type StepPage } from './history.service.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Issues and fixes')
export class HistoryApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly previews: FixPreviewService,
    private readonly history: HistoryService,
    private readonly exchange: ExchangeService,
  ) {}

  @Post('fixes/preview')
  @HttpCode(200)
  @ApiOperation({ summary: 'What fixes would change, without changing anything' })
  preview(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: FixesInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<FixPreview> {
    return this.previews.ofFixes(actor, id, body, abandonmentOf(response));
  }

  @Get('history')
  @ApiOperation({ summary: 'The steps of the fix log, newest first, undone ones too' })
  async steps(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { page }: PageQuery,
  ): Promise<Omit<HistoryPage, 'pager'> & Paging> {
    const { steps, pager, ...rest } = await this.history.page(
      await this.submissions.joinedBy(actor, id),
      page,
    );
    return { steps: rowsOn(steps, pager, page), ...paging(pager, page), ...rest };
  }

  @Get('history/:step')
  @ApiOperation({ summary: 'One step, with how each of its fixes fared in the last replay' })
  async step(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('step', IdPipe) stepId: number,
    @Query() { page }: PageQuery,
  ): Promise<Omit<StepPage, 'pager'> & Paging> {
    const { step, fixes, pager } = await this.history.step(
      await this.submissions.joinedBy(actor, id),
      stepId,
      page,
    );
    return { step, fixes: rowsOn(fixes, pager, page), ...paging(pager, page) };
  }

  @Get('fix-log')
  @ApiOperation({ summary: 'Download the applied steps, to apply them to another submission' })
  @ApiFile(['application/json'])
  log(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    return this.exchange.sendLog(actor, id, response);
  }

  @Post('fix-log')
  @ApiOperation({ summary: 'Apply a downloaded fix log as one step' })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: OneFileInput })
  @ApiMayStartJob('A large log, or one that reads the files again, runs as a job')
  async applyLog(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.exchange.applyLog(actor, id, request));
  }

  @Get('sheet')
  @ApiOperation({ summary: 'Download the trait metadata as a sheet to fill in' })
  @ApiFile(['text/csv'])
  sheet(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    return this.exchange.sendSheet(actor, id, response);
  }

  @Post('sheet/preview')
  @HttpCode(200)
  @ApiOperation({
    summary: 'What a filled-in sheet would change',
    description: 'To apply it, post the answer’s `revision`, `fixes` and `description` to `fixes`.',
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: OneFileInput })
  previewSheet(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SheetPreview & { revision: number }> {
    return this.exchange.previewSheet(actor, id, request, response);
  }
}
