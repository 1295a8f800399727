import { Body, Controller, Get, Param, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { PageQuery } from '../../submissions/index.js';
import {
  type Actor,
  Allow,
  CURATING_ROLES,
  CurrentActor,
  flash,
  IdPipe,
  RouteWord,
  submitForm,
} from '../../web/index.js';
import { ApprovalInput, ReasonInput, ReviewQuery } from '../decision.dto.js';
import { DecisionService } from '../decision.service.js';
import { AssignmentService } from '../queue/assignment.service.js';
import { AssigneeInput } from '../queue/queue.dto.js';
import { ReviewView } from './review-view.service.js';

const REVIEW = 'review/review';

const DECLINED = {
  'request-changes': 'The submission is back with its submitter.',
  reject: 'The submission is rejected.',
};

@Controller('submissions/:id')
@Allow(CURATING_ROLES)
export class ReviewPageController {
  constructor(
    private readonly view: ReviewView,
    private readonly decisions: DecisionService,
    private readonly assignments: AssignmentService,
  ) {}

  @Get('review')
  @Render(REVIEW)
  page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ReviewQuery,
  ): Promise<object> {
    return this.view.page(actor, id, query);
  }

  @Get('review/steps/:step')
  @Render('review/step')
  step(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('step', IdPipe) step: number,
    @Query() { page }: PageQuery,
  ): Promise<object> {
    return this.view.stepPage(actor, id, step, page);
  }

  @Post('assign')
  assign(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: AssigneeInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const assignee = await this.assignments.assign(actor, id, form.assignee);
      flash(response, `It is assigned to ${assignee?.name ?? 'nobody'}.`);
      response.redirect(303, `/submissions/${id}/review`);
    };
    return submitForm(response, action, REVIEW, () => this.view.page(actor, id));
  }

  @Post('approve')
  approve(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: ApprovalInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const { jobId } = await this.decisions.approve(actor, id, form, { mustConfirmVisibility: true });
      response.redirect(303, `/jobs/${String(jobId)}`);
    };
    return submitForm(response, action, REVIEW, () => this.view.page(actor, id, {}, form));
  }

  @Post(Object.keys(DECLINED))
  decline(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @RouteWord(Object.keys(DECLINED)) decision: keyof typeof DECLINED,
    @Body() form: ReasonInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      await this.decisions.decline(actor, id, decision, form);
      flash(response, DECLINED[decision]);
      response.redirect(303, '/review');
    };
    return submitForm(response, action, REVIEW, () => this.view.page(actor, id, {}, form));
  }
}
