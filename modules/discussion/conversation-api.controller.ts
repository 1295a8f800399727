import { Body, Controller, Get, HttpCode, HttpStatus, Param, Post, Query, Res } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { answer, SubmissionDto } from '../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { abandonmentOf } from '../workbench/index.js';
import { AcceptInput, CommentInput, ThreadInput, ThreadsQuery, TimelineQuery } from './discussion.dto.js';
import { Participation } from './participation.service.js';
import { type SuggestedFixes, SuggestionService } from './threads/suggestion.service.js';
import { type ThreadView, ThreadViewService } from './threads/thread-view.service.js';
import { ThreadService } from './threads/thread.service.js';
import { type Timeline, TimelineService } from './timeline/timeline.service.js';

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
  ): Promise<Timeline> {
    return this.timelines.page(await this.participation.submission(actor, id), before, limit);
  }

  @Get('threads')
  @ApiOperation({ summary: 'The threads with their comments, oldest first' })
  async list(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ThreadsQuery,
  ): Promise<object> {
    const { threads, pager } = await this.views.list(await this.participation.submission(actor, id), query);
    return { threads, total: pager.total };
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
  ): Promise<ThreadView> {
    const { threadId } = await this.threads.start(actor, id, input, abandonmentOf(response));
    return this.show(actor, id, threadId);
  }

  @Get('threads/:thread')
  @ApiOperation({ summary: 'One thread' })
  async show(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
  ): Promise<ThreadView> {
    const { submission } = await this.participation.thread(actor, id, threadId);
    return this.views.one(submission, threadId);
  }

  @Post('threads/:thread/comments')
  @ApiOperation({ summary: 'Reply', description: 'A curator may suggest `fixes`.' })
  async reply(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
    @Body() input: CommentInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ThreadView> {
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
  ): Promise<ThreadView> {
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
  ): Promise<ThreadView> {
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
  @ApiOkResponse({ type: SubmissionDto })
  @ApiAcceptedResponse({ type: SubmissionDto, description: 'A large change runs as a job' })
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
