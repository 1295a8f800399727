import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../submissions/index.js';
import { HistoryModule } from '../workbench/index.js';
import { ConversationApiController } from './conversation-api.controller.js';
import { ConversationPageController } from './conversation-page.controller.js';
import { ConversationService } from './conversation.service.js';
import { Announcer } from './notifications/announcer.service.js';
import { MailSender } from './notifications/mail-sender.service.js';
import { NotificationApiController } from './notifications/notification-api.controller.js';
import { NotificationPageController } from './notifications/notification-page.controller.js';
import { NotificationService } from './notifications/notification.service.js';
import { Watchers } from './notifications/watchers.service.js';
import { Participation } from './participation.service.js';
import { SuggestionService } from './threads/suggestion.service.js';
import { ThreadViewService } from './threads/thread-view.service.js';
import { ThreadService } from './threads/thread.service.js';
import { TimelineService } from './timeline/timeline.service.js';

const SHARED = [ConversationService, NotificationService, ThreadViewService, Watchers];

@Module({
  imports: [SubmissionsModule, HistoryModule],
  controllers: [
    ConversationApiController,
    ConversationPageController,
    NotificationApiController,
    NotificationPageController,
  ],
  providers: [
    ...SHARED,
    Announcer,
    MailSender,
    Participation,
    SuggestionService,
    ThreadService,
    TimelineService,
  ],
  exports: SHARED,
})
export class DiscussionModule {}
