import {
  Body,
  Controller,
  Get,
  HttpStatus,
  type OnModuleInit,
  Param,
  Post,
  Query,
  Render,
  Res,
} from '@nestjs/common';
import type { Response } from 'express';
import { answerForm, SubmissionAccess, SubmissionFrame } from '../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, RouteWord, submitForm } from '../web/index.js';
import { abandonmentOf } from '../workbench/index.js';
import { ConversationService } from './conversation.service.js';
import {
  AcceptSuggestionForm,
  BackInput,
  CommentForm,
  PlaceInput,
  ThreadForm,
  TimelineQuery,
} from './discussion.dto.js';
import { SuggestionService } from './threads/suggestion.service.js';
import { ThreadViewService } from './threads/thread-view.service.js';
import { threadPath } from './threads/thread.entity.js';
import { ThreadService } from './threads/thread.service.js';

const SETTLEMENTS = ['resolve', 'reopen'] as const;

function holdsReply({ text, fixValue, fixEmpty, fixName, fixDrop }: CommentForm): boolean {
  return [text?.trim(), fixValue, fixEmpty, fixName, fixDrop].some(Boolean);
}

/** The page that had the form or, failing that, the thread's own. */
function wayBack({ back }: BackInput, submissionId: number, id: number, fragment = `thread-${id}`): string {
  return `${back ?? threadPath({ id, submissionId })}#${fragment}`;
}

@Controller('submissions/:id/conversation')
@Allow('signed-in')
export class ConversationPageController implements OnModuleInit {
  constructor(
    private readonly frame: SubmissionFrame,
    private readonly access: SubmissionAccess,
    private readonly pages: ConversationService,
    private readonly threads: ThreadService,
    private readonly views: ThreadViewService,
    private readonly suggestions: SuggestionService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'conversation',
      label: 'Conversation',
      order: 22,
      path: '/conversation',
      shown: (actor, submission) => this.access.takesPart(actor, submission),
      count: (_, submission) => this.views.countOpen(submission),
    });
  }

  @Get()
  @Render('discussion/timeline')
  timeline(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { before }: TimelineQuery,
  ): Promise<object> {
    return this.pages.timelinePage(actor, id, before);
  }

  @Get('new')
  @Render('discussion/new')
  blank(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() place: PlaceInput,
  ): Promise<object> {
    return this.pages.newThreadPage(actor, id, place);
  }

  @Post('threads')
  start(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: ThreadForm,
    @Res() response: Response,
  ): Promise<void> {
    const start = async (): Promise<void> => {
      const { threadId } = await this.threads.start(actor, id, form, abandonmentOf(response));
      response.redirect(
        HttpStatus.SEE_OTHER,
        wayBack({ back: form.back ?? `/submissions/${id}/conversation` }, id, threadId),
      );
    };
    return submitForm(response, start, 'discussion/new', async () => ({
      ...(await this.pages.newThreadPage(actor, id, form)),
      typed: form,
    }));
  }

  @Get('threads/:thread')
  @Render('discussion/thread')
  thread(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
  ): Promise<object> {
    return this.pages.threadPage(actor, id, threadId);
  }

  @Post('threads/:thread/comments')
  reply(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
    @Body() form: CommentForm,
    @Res() response: Response,
  ): Promise<void> {
    const reply = async (): Promise<void> => {
      const comment = await this.threads.reply(actor, id, threadId, form, abandonmentOf(response));
      response.redirect(HttpStatus.SEE_OTHER, wayBack(form, id, threadId, `comment-${comment.id}`));
    };
    return submitForm(response, reply, 'discussion/thread', () => this.refused(actor, id, threadId, form));
  }

  /** The button shares the reply's form, so a reply that was typed is posted first. */
  @Post(SETTLEMENTS.map((type) => `threads/:thread/${type}`))
  settle(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
    @RouteWord(SETTLEMENTS) type: (typeof SETTLEMENTS)[number],
    @Body() form: CommentForm,
    @Res() response: Response,
  ): Promise<void> {
    const settle = async (): Promise<void> => {
      if (holdsReply(form)) await this.threads.reply(actor, id, threadId, form, abandonmentOf(response));
      await this.threads.settle(actor, id, threadId, type);
      response.redirect(HttpStatus.SEE_OTHER, wayBack(form, id, threadId));
    };
    return submitForm(response, settle, 'discussion/thread', () => this.refused(actor, id, threadId, form));
  }

  @Post('threads/:thread/accept')
  accept(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('thread', IdPipe) threadId: number,
    @Body() form: AcceptSuggestionForm,
    @Res() response: Response,
  ): Promise<void> {
    const { comment: commentId, revision, withdraw } = form;
    return answerForm(response, {
      change: () =>
        this.suggestions.accept(
          actor,
          { submissionId: id, commentId, revision, withdraw },
          abandonmentOf(response),
        ),
      next: wayBack(form, id, threadId),
      message: () =>
        `The fix was applied.${withdraw ? ' The submission is a draft again: submit it when you are ready.' : ''}`,
      view: 'discussion/thread',
      model: () => this.refused(actor, id, threadId, form),
    });
  }

  private async refused(actor: Actor, id: number, threadId: number, typed: BackInput): Promise<object> {
    return { ...(await this.pages.threadPage(actor, id, threadId)), typed };
  }
}
