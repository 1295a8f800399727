import { Controller, Get, HttpCode, HttpStatus, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor } from '../accounts/index.js';
import { IdPipe } from '../web/index.js';
import { JobService } from './job.service.js';
import { type JobStatusDto, statusOf } from './job-status.dto.js';

@Controller('api/v1/jobs')
@Allow('signed-in')
@ApiTags('Jobs')
export class JobApiController {
  constructor(private readonly jobs: JobService) {}

  @Get(':id')
  @ApiOperation({ summary: 'The state and progress of a job' })
  async status(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<JobStatusDto> {
    return statusOf(await this.jobs.visibleTo(actor, id));
  }

  @Post(':id/cancel')
  @HttpCode(HttpStatus.ACCEPTED)
  @ApiOperation({ summary: 'Cancel a job; it stays running until its process has stopped' })
  async cancel(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<JobStatusDto> {
    return statusOf(await this.jobs.cancel(actor, id));
  }
}
