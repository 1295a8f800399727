import { Controller, Get, HttpStatus, Param, Post, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor } from '../accounts/index.js';
import { Refusal } from '../refusal/index.js';
import { IdPipe } from '../web/index.js';
import { hasEnded, type Job } from './job.entity.js';
import { JobService, mayCancel } from './job.service.js';

function pageOf(actor: Actor, job: Job): object {
  const isLive = !hasEnded(job);
  return {
    title: job.title,
    scripts: isLive ? ['job'] : [],
    job,
    isLive,
    percent: Math.floor(job.progress * 100),
    mayCancel: mayCancel(actor, job),
  };
}

@Controller('jobs')
@Allow('signed-in')
@ApiExcludeController()
export class JobPageController {
  constructor(private readonly jobs: JobService) {}

  @Get(':id')
  async show(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    const job = await this.jobs.visibleTo(actor, id);
    if (job.state === 'succeeded') response.redirect(HttpStatus.SEE_OTHER, job.nextUrl);
    else response.render('jobs/job', pageOf(actor, job));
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
