import type { FeatureModule } from '../database/index.js';
import { DiscussionModule } from './discussion.module.js';
import { MailOptOut, Notification } from './notifications/notification.entity.js';
import { Comment, Thread } from './threads/thread.entity.js';

export { DiscussionModule };
export { ConversationService } from './conversation.service.js';
export { MailSender } from './notifications/mail-sender.service.js';
export { NotificationService } from './notifications/notification.service.js';
export { Watchers } from './notifications/watchers.service.js';
export { ThreadViewService } from './threads/thread-view.service.js';

export const discussionFeature: FeatureModule = {
  module: DiscussionModule,
  workflowEntities: [Comment, MailOptOut, Notification, Thread],
};
