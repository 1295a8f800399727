import type { FeatureModule } from '../database/index.js';
import { DiscussionModule } from './discussion.module.js';
import { MailOptOut, Notification } from './notifications/notification.entity.js';

export { DiscussionModule };
export { MailSender } from './notifications/mail-sender.service.js';
export { type Notice, NotificationService } from './notifications/notification.service.js';
export { Watchers } from './notifications/watchers.service.js';

export const discussionFeature: FeatureModule = {
  module: DiscussionModule,
  workflowEntities: [MailOptOut, Notification],
};
