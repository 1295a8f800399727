import { Controller, Get, HttpStatus, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor } from '../accounts/index.js';
import { Refusal } from '../refusal/index.js';
import { IdPipe } from '../web/index.js';
import { JobView } from './job-view.service.js';
import { JobService } from './job.service.js';

@Controller('jobs')
@Allow('signed-in')
@ApiExcludeController()
export class JobPageController {
  constructor(
    private readonly jobs: JobService,
    private readonly view: JobView,
  ) {}

  @Get(':id')
  async show(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    const job = await this.jobs.visibleTo(actor, id);
    if (job.state === 'succeeded') response.redirect(HttpStatus.SEE_OTHER, job.nextUrl);
    else response.render('jobs/job', await this.view.page(actor, job));
  }

  @Post(':id/cancel')
  async cancel(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    await this.jobs.cancel(actor, id).catch((error: unknown) => {
      // The job ended just before the click, and its page says how.
      if (!(error instanceof Refusal && error.details.state)) throw error;
    });
    response.redirect(HttpStatus.SEE_OTHER, `/jobs/${id}`);
  }
}
