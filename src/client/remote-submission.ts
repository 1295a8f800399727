import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../modules/refusal/index.js';
import type { SubmissionDto } from '../../modules/submissions/index.js';
import { counted } from '../../modules/words/index.js';
import { printable } from '../terminal/printable.js';
import { Progress } from './progress.js';
import type { RemoteServer } from './remote-server.js';

/** The API's JSON, which is no instance of the class that describes it. */
export type SubmissionReply = Readonly<SubmissionDto>;

interface JobReply {
  state: string;
  progress: number;
  activity?: string | null;
}

/** Someone who may only look at a submission is not shown its jobs. */
function jobIfVisible(server: RemoteServer, id: number): Promise<JobReply | undefined> {
  return server.get<JobReply>(`/jobs/${id}`).catch((error: unknown) => {
    if (error instanceof Refusal && error.reason === 'absent') return undefined;
    throw error;
  });
}

/** The submission once no job is at work on it. */
export function settled(server: RemoteServer, id: number): Promise<SubmissionReply> {
  return Progress.during(async (progress) => {
    for (let pause = 100; ; pause = Math.min(1000, pause * 1.5)) {
      const submission = await server.get<SubmissionReply>(`/submissions/${id}`);
      if (!submission.job) return submission;
      const job = await jobIfVisible(server, submission.job.id);
      if (job?.activity) progress.show(job.activity, job.progress);
      else progress.show('Waiting for the server');
      await sleep(pause);
    }
  });
}

/** After a failed job, the counts and issues may be those of earlier files. */
export function requireNoFailure(server: RemoteServer, { id, failure }: SubmissionReply): void {
  if (!failure) return;
  throw new Refusal(
    'unavailable',
    printable(`The last job of submission ${id} did not finish: ${failure}\n${server.pageOf(id)}`),
  );
}

export function submissionLine({
  id,
  title,
  state,
  revision,
  errors,
  warnings,
  job,
}: SubmissionReply): string {
  const standing = job ? 'a job is at work' : `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  return printable(`Submission ${id}, “${title}”: ${state}, revision ${revision}, ${standing}`);
}

export function print(json: boolean | undefined, result: object, text: string): void {
  console.log(json ? JSON.stringify(result, null, 2) : text);
}
