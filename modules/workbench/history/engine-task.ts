import { previewFixes, previewSheet, rehearseFixes } from '../../fixes/index.js';

/** Work on a staging file whose input and result are JSON, so that it can be done in another process. */
export const ENGINE_TASKS = {
  preview: previewFixes,
  rehearsal: rehearseFixes,
  sheet: previewSheet,
};

export type TaskName = keyof typeof ENGINE_TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof ENGINE_TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof ENGINE_TASKS)[Name]>>;
