import { api, ApiError } from '../lib/api.js';
import { element } from '../lib/dom.js';

export interface Submission {
  id: number;
  state: string;
  revision: number;
  errors: number;
  warnings: number;
  counts: Record<'samples' | 'traits' | 'values' | 'markers' | 'calls', number>;
  failure?: string;
  job?: { id: number };
}

interface JobStatus {
  state: string;
  progress: number;
  activity: string | null;
}

const POLL_MS = 400;

/** A job goes on whether or not it can be watched, so a lost connection is waited out. */
async function statusOf(jobId: number): Promise<JobStatus> {
  try {
    return await api.get<JobStatus>(`/api/v1/jobs/${jobId}`);
  } catch (error) {
    if (!(error instanceof ApiError) || (error.status > 0 && error.status < 500)) throw error;
    return { state: 'running', progress: 0, activity: 'Greenroom cannot be reached. Trying again' };
  }
}

async function watch(jobId: number): Promise<void> {
  const bar = element('progress', { 'aria-label': 'Progress' });
  const activity = element('p', { role: 'status' }, 'Waiting to start');
  const dialog = element(
    'dialog',
    { 'aria-label': 'Applying the change' },
    element('h2', {}, 'Applying the change'),
    bar,
    activity,
    element(
      'p',
      { class: 'hint' },
      'It goes on if you leave. ',
      element('a', { href: `/jobs/${jobId}` }, 'See or cancel the job'),
    ),
  );
  dialog.addEventListener('cancel', (event) => event.preventDefault());
  document.body.append(dialog);
  dialog.showModal();
  try {
    for (;;) {
      const status = await statusOf(jobId);
      if (!['queued', 'running'].includes(status.state)) return;
      if (status.progress > 0) bar.value = status.progress;
      if (status.activity && status.activity !== activity.textContent) activity.textContent = status.activity;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  } finally {
    dialog.close();
    dialog.remove();
  }
}

/** Resolves once the edit has been made, however long that takes. Throws an `ApiError` if it was not. */
export async function postEdit(
  submissionId: number,
  action: 'fixes' | 'undo' | 'redo',
  body: object,
): Promise<Submission> {
  const path = `/api/v1/submissions/${submissionId}`;
  let submission = await api.post<Submission>(`${path}/${action}`, body);
  if (!submission.job) return submission;
  while (submission.job) {
    await watch(submission.job.id);
    submission = await api.get<Submission>(path);
    if (submission.job) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  if (submission.failure) throw new ApiError(422, submission.failure, { revision: submission.revision });
  return submission;
}
