import { Body, Controller, Get, HttpCode, HttpStatus, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { MailInput, ReadInput } from '../discussion.dto.js';
import { inboxDto, type InboxDto, type MailSettingsDto } from './notification.dto.js';
import { NotificationService } from './notification.service.js';

@Controller('api/v1/notifications')
@Allow('signed-in')
@ApiTags('Notifications')
export class NotificationApiController {
  constructor(private readonly notifications: NotificationService) {}

  @Get()
  @ApiOperation({ summary: 'Your notifications, newest first' })
  async list(@CurrentActor() actor: Actor, @Query() { page }: PageQuery): Promise<InboxDto> {
    return inboxDto(await this.notifications.inbox(actor, page), page);
  }

  @Post('read')
  @HttpCode(HttpStatus.NO_CONTENT)
  @ApiOperation({ summary: 'Mark them all as read' })
  readAll(@CurrentActor() actor: Actor, @Body() { upTo }: ReadInput): Promise<void> {
    return this.notifications.markAllRead(actor, upTo);
  }

  @Post(':id/read')
  @HttpCode(HttpStatus.NO_CONTENT)
  @ApiOperation({ summary: 'Mark one as read' })
  async read(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<void> {
    await this.notifications.markRead(actor, id);
  }

  @Get('settings')
  @ApiOperation({ summary: 'Whether you want e-mail, and whether this installation sends any' })
  settings(@CurrentActor() actor: Actor): Promise<MailSettingsDto> {
    return this.notifications.mailSettings(actor);
  }

  @Patch('settings')
  @ApiOperation({ summary: 'Switch your e-mail on or off' })
  async changeSettings(@CurrentActor() actor: Actor, @Body() { email }: MailInput): Promise<MailSettingsDto> {
    await this.notifications.wantMail(actor, email);
    return this.settings(actor);
  }
}
