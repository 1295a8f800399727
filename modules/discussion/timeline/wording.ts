export interface Wording {
  /** Follows the name of the person who acted, or stands alone if nobody did. */
  action: string;
  tone?: 'success' | 'warning' | 'error' | 'note';
  /** The event's text is somebody's reason, and is set apart. */
  quotes?: boolean;
}

const WORDINGS: Partial<Record<string, Wording>> = {
  upload: { action: 'uploaded' },
  'remove-file': { action: 'removed the file' },
  'started-again': { action: 'started it again', quotes: true },
  details: { action: 'changed the details' },
  staged: { action: 'The files could not be read', tone: 'error', quotes: true },
  fix: { action: 'made a fix:' },
  undo: { action: 'undid:' },
  redo: { action: 'redid:' },
  comment: { action: 'commented on' },
  reply: { action: 'replied in the thread on' },
  resolve: { action: 'resolved the thread on' },
  reopen: { action: 'reopened the thread on' },
  submit: { action: 'submitted it for review', tone: 'note' },
  withdraw: { action: 'withdrew it from review' },
  'request-changes': { action: 'requested changes', tone: 'warning', quotes: true },
  reject: { action: 'rejected it', tone: 'error', quotes: true },
  approve: { action: 'approved it', tone: 'success', quotes: true },
  promoted: { action: 'It was promoted to the main database', tone: 'success' },
  'promotion-failed': { action: 'The promotion failed, and added nothing', tone: 'error', quotes: true },
  'retention-warning': { action: 'It has lain untouched', tone: 'warning', quotes: true },
  cleared: { action: 'Its files and fixes were removed', tone: 'warning', quotes: true },
  retract: { action: 'retracted it', tone: 'error', quotes: true },
  'retraction-failed': { action: 'The retraction failed, and removed nothing', tone: 'error', quotes: true },
};

/** Any other event is told by its own text, such as “claimed it for review”, or, lacking that, by its type. */
export function wordingOf(type: string, details: { text?: string; suggestion?: unknown }): Wording {
  if (details.suggestion !== undefined) return { action: 'accepted a fix:', tone: 'success' };
  return WORDINGS[type] ?? { action: details.text ? '' : `· ${type.replaceAll('-', ' ')}` };
}
