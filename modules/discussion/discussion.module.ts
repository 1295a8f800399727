import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../submissions/index.js';
import { Announcer } from './notifications/announcer.service.js';
import { MailSender } from './notifications/mail-sender.service.js';
import { NotificationService } from './notifications/notification.service.js';
import { Watchers } from './notifications/watchers.service.js';

@Module({
  imports: [SubmissionsModule],
  providers: [Announcer, MailSender, NotificationService, Watchers],
  exports: [NotificationService, Watchers],
})
export class DiscussionModule {}
