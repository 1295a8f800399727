import { previewFixes, previewSheet, rehearseFixes } from '../../fixes/index.js';

/** Work on a staging file whose input and result are JSON, so that it can be done in another process. */
export const TRIAL_TASKS = {
  preview: previewFixes,
  rehearsal: rehearseFixes,
  sheet: previewSheet,
};

export type TaskName = keyof typeof TRIAL_TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TRIAL_TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TRIAL_TASKS)[Name]>>;
