import { Refusal } from '../refusal/index.js';
import { counted, listed } from '../words/index.js';
import type { State, Submission } from './submission.entity.js';

interface Transition {
  from: readonly State[];
  to: State | ((submission: Submission) => State);
  /** Completes "A submission can … only when it is …". */
  verb: string;
  /** Gives the reason to refuse, if there is one. */
  guard?(submission: Submission): string | undefined;
}

export const EDITABLE_STATES: readonly State[] = ['draft', 'changes-requested'];

export const UNREAD = 'The files have not been read. Read them again, or replace them.';

export const JUST_CHANGED = 'The submission has just changed. Reload it and try again.';

function readyForReview({ unread, errors }: Submission): string | undefined {
  if (unread) return UNREAD;
  return errors > 0
    ? `It still has ${counted(errors, 'error')}. Fix them first; warnings may stay.`
    : undefined;
}

/** Every way in which a submission's state can change. */
export const TRANSITIONS = {
  stage: { from: EDITABLE_STATES, to: 'staging', verb: 'be changed' },
  staged: { from: ['staging'], to: ({ returnState }) => returnState, verb: 'finish staging' },
  submit: { from: EDITABLE_STATES, to: 'in-review', verb: 'be submitted', guard: readyForReview },
  withdraw: { from: ['in-review'], to: 'draft', verb: 'be withdrawn' },
  'request-changes': { from: ['in-review'], to: 'changes-requested', verb: 'be sent back' },
  reject: { from: ['in-review'], to: 'rejected', verb: 'be rejected' },
  approve: { from: ['in-review'], to: 'promoting', verb: 'be approved', guard: readyForReview },
  promoted: { from: ['promoting'], to: 'promoted', verb: 'finish its promotion' },
  'promotion-failed': { from: ['promoting'], to: 'in-review', verb: 'fail its promotion' },
  retract: { from: ['promoted'], to: 'retracted', verb: 'be retracted' },
} as const satisfies Record<string, Transition>;
export type TransitionName = keyof typeof TRANSITIONS;

const STATE_WORDS: Record<State, string> = {
  staging: 'being read',
  draft: 'a draft',
  'in-review': 'in review',
  'changes-requested': 'sent back for changes',
  rejected: 'rejected',
  promoting: 'being promoted',
  promoted: 'promoted',
  retracted: 'retracted',
};

/** A 409 that tells a program where the submission stands now. */
export function conflict({ state, revision, jobId }: Submission, message: string): Refusal {
  return new Refusal('conflict', message, { state, revision, ...(jobId !== null && { job: { id: jobId } }) });
}

export function requireRevision(submission: Submission, seen: number): void {
  if (submission.revision === seen) return;
  throw conflict(
    submission,
    `The submission has changed since revision ${seen}, so nothing was done. Reload it and try again.`,
  );
}

export function requireState(
  submission: Submission,
  { from, verb }: Pick<Transition, 'from' | 'verb'>,
): void {
  if (from.includes(submission.state)) return;
  const allowed = listed(from.map((state) => STATE_WORDS[state])).replace(' and ', ' or ');
  throw conflict(
    submission,
    `This submission is ${STATE_WORDS[submission.state]}. It can ${verb} only when it is ${allowed}.`,
  );
}

/** The state that the transition leads to, or a refusal that says why it cannot be made. */
export function nextState(submission: Submission, name: TransitionName): State {
  const transition: Transition = TRANSITIONS[name];
  requireState(submission, transition);
  const refusal = transition.guard?.(submission);
  if (refusal) throw conflict(submission, `This submission cannot ${transition.verb}. ${refusal}`);
  return typeof transition.to === 'function' ? transition.to(submission) : transition.to;
}
