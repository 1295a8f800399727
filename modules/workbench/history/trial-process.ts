/* The program that runs one trial on a private copy of a staging file. `TrialService` starts it. */
import { join } from 'node:path';
import { Refusal } from '../../refusal/index.js';
import { Staging } from '../../staging/index.js';
import { TRIAL_TASKS, type TaskName } from './trial-tasks.js';

export interface TrialRequest {
  task: TaskName;
  input: unknown;
  source: string;
  revision: number;
  folder: string;
}

export type TrialReply = { result: unknown } | { refusal: Pick<Refusal, 'reason' | 'message' | 'details'> };

async function copyOf({ source, revision, folder }: TrialRequest): Promise<Staging> {
  const [original, path] = [new Staging(source, 'read'), join(folder, 'trial.sqlite')];
  try {
    if (original.meta.get('revision') !== revision) {
      throw new Refusal('conflict', 'The submission has changed meanwhile. Reload it and try again.');
    }
    await original.connection.db.backup(path, { progress: () => 10_000 });
  } finally {
    original.close();
  }
  return new Staging(path, 'build');
}

async function replyTo(request: TrialRequest): Promise<TrialReply> {
  try {
    return {
      result: await TRIAL_TASKS[request.task](await copyOf(request), request.input as never, request.folder),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: { reason: error.reason, message: error.message, details: error.details } };
  }
}

process.once('message', (request: TrialRequest) => {
  void replyTo(request).then((reply) => process.send?.(reply, () => process.exit()));
});
