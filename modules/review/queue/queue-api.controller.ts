import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { submissionDto } from '../../submissions/index.js';
import { type Actor, Allow, CURATING_ROLES, CurrentActor, IdPipe } from '../../web/index.js';
import { AssignmentService } from './assignment.service.js';
import { AssigneeInput, QueueQuery } from './queue.dto.js';
import { type QueueEntry, QueueService } from './queue.service.js';

function entryDto({ submission, assignee, ...rest }: QueueEntry): object {
  const submittedAt = new Date(submission.submittedAt ?? submission.createdAt).toISOString();
  return Object.assign(submissionDto(submission), rest, {
    assignee: assignee ?? null,
    round: submission.round,
    submittedAt,
  });
}

function assigneeDto(assignee: Actor | undefined): object {
  return { assignee: assignee ? { id: assignee.id, name: assignee.name } : null };
}

@Controller('api/v1')
@Allow(CURATING_ROLES)
@ApiTags('Review')
export class QueueApiController {
  constructor(
    private readonly queue: QueueService,
    private readonly assignments: AssignmentService,
  ) {}

  @Get('queue')
  @ApiOperation({
    summary: 'What waits for a decision: failed promotions, then resubmissions, then new work',
  })
  async page(@CurrentActor() actor: Actor, @Query() query: QueueQuery): Promise<object> {
    const { entries, pager } = await this.queue.page(actor, query);
    return { submissions: entries.map(entryDto), total: pager.total, next: pager.next };
  }

  @Post('submissions/:id/claim')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take it on, unless another curator has' })
  async claim(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return assigneeDto(await this.assignments.claim(actor, id));
  }

  @Post('submissions/:id/assign')
  @HttpCode(200)
  @ApiOperation({ summary: 'Hand it to a curator, or to nobody' })
  async assign(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: AssigneeInput,
  ): Promise<object> {
    return assigneeDto(await this.assignments.assign(actor, id, body.assignee));
  }
}
