import { Body, Controller, Get, HttpCode, HttpStatus, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { answer, type SubmissionDto } from '../submissions/index.js';
import {
  type Actor,
  Allow,
  ApiMayStartJob,
  CurrentActor,
  IdPipe,
  type Paging,
  paging,
  rowsOn,
} from '../web/index.js';
import { abandonmentOf } from '../workbench/index.js';
import { threadDto, type ThreadDto, timelineDto, type TimelineDto } from './conversation.dto.js';
import { AcceptInput, CommentInput, ThreadInput, ThreadsQuery, TimelineQuery } from './discussion.dto.js';
import { Participation } from './participation.service.js';
import { type SuggestedFixes, SuggestionService } from './threads/suggestion.service.js';
import { ThreadViewService } from './threads/thread-view.service.js';
import { ThreadService } from './threads/thread.service.js';
import { TimelineService } from './timeline/timeline.service.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Conversation')
export class ConversationApiController {
  constructor(
    private readonly participation: Participation,
    private readonly timelines: TimelineService,
    private readonly threads: ThreadService,
    private readonly views: ThreadViewService,
    private readonly suggestions: SuggestionService,
  ) {}

  @Get('timeline')
  @ApiOperation({
    summary: 'Uploads, fixes, comments and decisions, newest first, with runs of fixes folded',
  })
  async timeline(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { before, limit }: TimelineQuery,
  ): Promise<TimelineDto> {
    const submission = await this.participation.submission(actor, id);
    return timelineDto(await this.timelines.page(submission, before, limit));
  }

  @Get('threads')
  @ApiOperation({ summary: 'The threads with their comments, oldest first' })
  async list(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ThreadsQuery,
  ): Promise<{ threads: ThreadDto[] } & Paging> {
    const { threads, pager } = await this.views.list(await this.participation.submission(actor, id), query);
    return { threads: rowsOn(threads, pager, query.page).map(threadDto), ...paging(pager, query.page) };
  }

  @Post('threads')
  @ApiOperation({
    summary: 'Start a thread on the submission, a trait, a sample, a cell or an issue',
    description: 'A curator may suggest `fixes`.',
  })
  async start(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() input: ThreadInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ThreadDto> {
    const { threadId } = await this.threads.start(actor, id, input, abandonmentOf(response));
    return this.show(actor, id, threadId);
  }

  @Get('threads/:thread')
  @ApiOperation({ summary: 'One thread' })
  async show(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
  ): Promise<ThreadDto> {
    const { submission } = await this.participation.thread(actor, id, threadId);
    return threadDto(await this.views.one(submission, threadId));
  }

  @Post('threads/:thread/comments')
  @ApiOperation({ summary: 'Reply', description: 'A curator may suggest `fixes`.' })
  async reply(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
    @Body() input: CommentInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ThreadDto> {
    await this.threads.reply(actor, id, threadId, input, abandonmentOf(response));
    return this.show(actor, id, threadId);
  }

  @Post('threads/:thread/resolve')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Resolve a thread' })
  async resolve(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
  ): Promise<ThreadDto> {
    await this.threads.settle(actor, id, threadId, 'resolve');
    return this.show(actor, id, threadId);
  }

  @Post('threads/:thread/reopen')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Reopen a thread' })
  async reopen(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
  ): Promise<ThreadDto> {
    await this.threads.settle(actor, id, threadId, 'reopen');
    return this.show(actor, id, threadId);
  }

  @Get('comments/:comment/fixes')
  @ApiOperation({ summary: 'The fixes that a comment suggests' })
  async fixes(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('comment', IdPipe) commentId: number,
  ): Promise<Pick<SuggestedFixes, 'fixes'>> {
    const { fixes } = await this.suggestions.find(await this.participation.submission(actor, id), commentId);
    return { fixes };
  }

  @Post('comments/:comment/accept')
  @ApiOperation({
    summary: "Accept a comment's suggested fix",
    description: '409 if it was accepted before, its place has changed, or the submission is in review.',
  })
  @ApiMayStartJob('A large change runs as a job')
  async accept(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) submissionId: number,
    @Param('comment', IdPipe) commentId: number,
    @Body() { revision, withdraw }: AcceptInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    const acceptance = { submissionId, commentId, revision, withdraw };
    return answer(response, await this.suggestions.accept(actor, acceptance, abandonmentOf(response)));
  }
}
