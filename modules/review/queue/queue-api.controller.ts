import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  type Actor,
  Allow,
  CURATING_ROLES,
  CurrentActor,
  IdPipe,
  type Paging,
  paging,
  rowsOn,
} from '../../web/index.js';
import { AssignmentService } from './assignment.service.js';
import { type AssigneeDto, assigneeDto, type QueueEntryDto, queueEntryDto } from './queue-entry.dto.js';
import { AssigneeInput, QueueQuery } from './queue.dto.js';
import { QueueService } from './queue.service.js';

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
  async page(
    @CurrentActor() actor: Actor,
    @Query() query: QueueQuery,
  ): Promise<{ submissions: QueueEntryDto[] } & Paging> {
    const { entries, pager } = await this.queue.page(actor, query);
    return {
      submissions: rowsOn(entries, pager, query.page).map(queueEntryDto),
      ...paging(pager, query.page),
    };
  }

  @Post('submissions/:id/claim')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take it on, unless another curator has' })
  async claim(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<AssigneeDto> {
    return assigneeDto(await this.assignments.claim(actor, id));
  }

  @Post('submissions/:id/assign')
  @HttpCode(200)
  @ApiOperation({ summary: 'Hand it to a curator, or to nobody' })
  async assign(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: AssigneeInput,
  ): Promise<AssigneeDto> {
    return assigneeDto(await this.assignments.assign(actor, id, body.assignee));
  }
}
