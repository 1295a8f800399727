import type { Notification } from './notification.entity.js';

export interface Letter {
  subject: string;
  text: string;
  messageId: string;
  /** Mail programs keep the messages about one submission together by this. */
  references: string;
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
}

/** Plain text only, so that nothing a person typed can be markup. */
export function letterOf(
  {
    id,
    submissionId,
    text,
    quote,
    path,
    at,
  }: Pick<Notification, 'id' | 'submissionId' | 'text' | 'quote' | 'path' | 'at'>,
  urlOf: (path: string) => string,
): Letter {
  const { hostname } = new URL(urlOf('/'));
  const paragraphs = [
    oneLine(text),
    // Marked as a quotation, a comment cannot pass for Greenroom's own words.
    quote?.replace(/\r\n/g, '\n').replace(/^/gm, '> '),
    urlOf(path),
    `-- \nTo stop these e-mails, open ${urlOf('/notifications')}`,
  ];
  return {
    // A mail program would decode `=?…?=` in a header, and show other words than were typed.
    subject: `[Greenroom] ${oneLine(text).replaceAll('=?', '= ?')}`,
    text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
    messageId: `<notification-${id}-${at}@${hostname}>`,
    references: `<submission-${submissionId}@${hostname}>`,
  };
}
