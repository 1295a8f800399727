import {
  Body,
  Controller,
  Get,
  HttpStatus,
  type OnModuleInit,
  Param,
  Post,
  Query,
  Redirect,
  Render,
  Res,
} from '@nestjs/common';
import type { Response } from 'express';
import { PageQuery } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, flash, IdPipe, Navigation } from '../../web/index.js';
import { MailInput, ReadInput } from '../discussion.dto.js';
import { NotificationService } from './notification.service.js';

const INBOX = '/notifications';

@Controller('notifications')
@Allow('signed-in')
export class NotificationPageController implements OnModuleInit {
  constructor(
    private readonly navigation: Navigation,
    private readonly notifications: NotificationService,
  ) {}

  onModuleInit(): void {
    const badge = (actor: Actor): Promise<number> => this.notifications.countUnread(actor);
    this.navigation.add({ label: 'Notifications', href: INBOX, order: 80, badge });
  }

  @Get()
  @Render('discussion/notifications')
  async list(@CurrentActor() actor: Actor, @Query() { page }: PageQuery): Promise<object> {
    const inbox = await this.notifications.inbox(actor, page);
    return { title: 'Notifications', ...inbox, mail: await this.notifications.mailSettings(actor) };
  }

  /** To follow a notification is to read it. */
  @Get(':id')
  async follow(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    response.redirect(HttpStatus.SEE_OTHER, await this.notifications.markRead(actor, id));
  }

  @Post('read')
  @Redirect(INBOX, HttpStatus.SEE_OTHER)
  readAll(@CurrentActor() actor: Actor, @Body() { upTo }: ReadInput): Promise<void> {
    return this.notifications.markAllRead(actor, upTo);
  }

  @Post(':id/read')
  async read(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { page }: PageQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.notifications.markRead(actor, id);
    response.redirect(HttpStatus.SEE_OTHER, page ? `${INBOX}?page=${page}` : INBOX);
  }

  @Post('settings')
  async changeSettings(
    @CurrentActor() actor: Actor,
    @Body() { email }: MailInput,
    @Res() response: Response,
  ): Promise<void> {
    await this.notifications.wantMail(actor, email);
    flash(response, email ? 'You will get notifications by e-mail too.' : 'You will get no more e-mail.');
    response.redirect(HttpStatus.SEE_OTHER, INBOX);
  }
}
