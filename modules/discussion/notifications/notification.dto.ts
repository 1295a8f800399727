import { isoTime, type Paging, paging, rowsOn, type WithIsoTime, withIsoTime } from '../../web/index.js';
import type { Inbox } from './notification.service.js';

interface NotificationDto extends WithIsoTime<Omit<Inbox['notifications'][number], 'readAt'>> {
  readAt: string | null;
}

export interface InboxDto extends Paging {
  notifications: NotificationDto[];
  unread: number;
}

export function inboxDto({ notifications, unread, pager }: Inbox, page?: number): InboxDto {
  return {
    notifications: rowsOn(notifications, pager, page).map(({ readAt, ...notification }) => ({
      ...withIsoTime(notification),
      readAt: readAt === null ? null : isoTime(readAt),
    })),
    unread,
    ...paging(pager, page),
  };
}

export interface MailSettingsDto {
  /** Whether you want notifications by e-mail too. */
  email: boolean;
  /** Whether this installation sends e-mail at all. */
  available: boolean;
}
