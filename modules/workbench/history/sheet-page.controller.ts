import { Body, Controller, Get, Param, Post, Render, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import {
  answerForm,
  EditService,
  FixesInput,
  SubmissionFrame,
  SubmissionService,
} from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, submitForm } from '../../web/index.js';
import { ExchangeService } from './exchange.service.js';

const VIEW = 'workbench/history-sheet';

/** The trait metadata, out to a spreadsheet and back. */
@Controller('submissions/:id/sheet')
@Allow('signed-in')
export class SheetPageController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly edits: EditService,
    private readonly exchange: ExchangeService,
    private readonly frame: SubmissionFrame,
  ) {}

  @Get()
  @Render(VIEW)
  page(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return this.model(actor, id);
  }

  @Post()
  preview(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const show = async (): Promise<void> => {
      const preview = await this.exchange.previewSheet(actor, id, request, response);
      response.render(VIEW, { ...(await this.model(actor, id)), preview });
    };
    return submitForm(response, show, VIEW, () => this.model(actor, id));
  }

  @Post('apply')
  apply(
    @CurrentActor() author: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { revision, fixes, description }: FixesInput,
    @Res() response: Response,
  ): Promise<void> {
    const next = `/submissions/${id}`;
    return answerForm(response, {
      change: () =>
        this.edits.edit(author, id, revision, { action: 'fix', author, fixes, description }, next),
      next,
      message: () => 'The sheet is applied, as one step that you can undo.',
      view: VIEW,
      model: async () => ({ ...(await this.model(author, id)), posted: { revision } }),
    });
  }

  private async model(actor: Actor, id: number): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    return {
      ...(await this.frame.model(actor, submission, 'history')),
      title: `${submission.title} · Metadata sheet`,
    };
  }
}
