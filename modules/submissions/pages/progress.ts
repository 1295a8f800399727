import { counted } from '../../words/index.js';
import type { Submission } from '../submission.entity.js';

/** What the person who is looking can do about a submission. */
export interface Viewer {
  edits: boolean;
  owns?: boolean;
  curates: boolean;
}

/** Where a submission stands, in words. */
export interface Status {
  /** Whose turn it is, or that it is nobody's. */
  turn: string;
  sentence: string;
  next?:
    | 'follow-job'
    | 'upload'
    | 'read-again'
    | 'fix'
    | 'submit'
    | 'withdraw'
    | 'review'
    | 'see-promoted'
    | 'start-again';
}

export interface StepperStep {
  label: string;
  done: boolean;
  current: boolean;
}

const STEPS = ['Upload', 'Fix', 'Review', 'Promote'];

function draftStatus(submission: Submission, { edits }: Viewer): Status {
  const { state, unread, failure, stagingFile, errors, warnings } = submission;
  const status = (sentence: string, next: Status['next']): Status =>
    edits ? { turn: 'Your turn', sentence, next } : { turn: 'The submitter’s turn', sentence };
  // Any other way of being unread with no job at work leaves a failure or an earlier staging file.
  if (unread && !failure && !stagingFile)
    return status('It was cleared, and needs its files again.', 'upload');
  if (unread) return status('The files are kept, but they have not been read.', 'read-again');
  if (errors > 0)
    return status(`${counted(errors, 'error')} must be fixed before a curator can review it.`, 'fix');
  if (state === 'changes-requested') {
    return status('A curator asked for changes. Once they are made, it can be submitted again.', 'submit');
  }
  const warned = warnings > 0 ? ` The curator will see ${counted(warnings, 'warning')}.` : '';
  return status(`There are no errors, so it is ready for review.${warned}`, 'submit');
}

function reviewStatus({ edits, curates }: Viewer): Status {
  const sentence = 'It is waiting for a decision, and its data cannot change meanwhile.';
  if (edits) return { turn: 'A curator’s turn', sentence, next: 'withdraw' };
  return curates ? { turn: 'Your turn', sentence, next: 'review' } : { turn: 'A curator’s turn', sentence };
}

export function statusOf(submission: Submission, viewer: Viewer): Status {
  const working = (sentence: string): Status => ({
    turn: 'Greenroom is working',
    sentence,
    next: 'follow-job',
  });
  const closed = (sentence: string): Status => ({
    turn: 'Closed',
    sentence,
    next: viewer.owns ? 'start-again' : undefined,
  });
  switch (submission.state) {
    case 'staging':
      return working('The files are being read and checked.');
    case 'draft':
    case 'changes-requested':
      return submission.jobId === null
        ? draftStatus(submission, viewer)
        : working('The data is being changed or checked again.');
    case 'in-review':
      return reviewStatus(viewer);
    case 'promoting':
      return working('It was approved, and is being copied into the main database.');
    case 'promoted':
      if (submission.jobId !== null) return working('A curator is retracting it.');
      return { turn: 'Done', sentence: 'The data is in the main database.', next: 'see-promoted' };
    case 'rejected':
      return closed('A curator rejected it. Its files and data can still be downloaded.');
    case 'retracted':
      return closed('A curator took its data out of the main database again.');
  }
}

export function stepsOf({ state, unread }: Submission): StepperStep[] {
  const editing = unread ? 0 : 1;
  const reached = {
    staging: 0,
    draft: editing,
    'changes-requested': editing,
    'in-review': 2,
    rejected: 2,
    promoting: 3,
    retracted: 3,
    promoted: STEPS.length,
  }[state];
  const closed = state === 'rejected' || state === 'retracted';
  return STEPS.map((label, at) => ({ label, done: at < reached, current: at === reached && !closed }));
}
