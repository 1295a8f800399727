import { basename, resolve } from 'node:path';
import { isLitter } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import type { SubmissionReport } from '../../modules/submissions/index.js';
import { inputFiles } from '../terminal/input-files.js';
import { reportText } from '../terminal/report-text.js';
import {
  print,
  requireNoFailure,
  settled,
  submissionLine,
  type SubmissionReply,
} from './remote-submission.js';
import { type Fields, sendFiles } from './send-files.js';
import type { ServerOptions } from './server-options.js';
import { RemoteServer } from './remote-server.js';

/** Any further option is one of the submission's details. */
export type SubmitOptions = ServerOptions & {
  replace?: number;
  replaceAll?: boolean;
  review?: boolean;
} & Fields;

async function start(server: RemoteServer, paths: string[], details: Fields): Promise<SubmissionReply> {
  if (!details.species || !details.population)
    throw new Refusal(
      'malformed',
      'A new submission needs --species and --population. To change one, give --replace ID.',
    );
  const title = basename(resolve(paths[0] ?? ''));
  return sendFiles(server, '/submissions', { title, ...details }, await filesToSend(paths));
}

async function replaceFiles(
  server: RemoteServer,
  id: number,
  paths: string[],
  details: Fields,
  replaceAll?: boolean,
): Promise<SubmissionReply> {
  const files = await filesToSend(paths);
  let { revision } = await settled(server, id);
  if (Object.keys(details).length > 0) {
    await server.send('PATCH', `/submissions/${id}`, { ...details, revision });
    ({ revision } = await settled(server, id));
  }
  return sendFiles(server, `/submissions/${id}/files`, { revision, replaceAll }, files);
}

async function filesToSend(paths: string[]): ReturnType<typeof inputFiles> {
  return (await inputFiles(paths)).filter(({ name }) => !isLitter(name));
}

export async function submit(paths: string[], options: SubmitOptions): Promise<void> {
  const { url, token, json, replace, replaceAll, review, ...details } = options;
  const server = new RemoteServer({ url, token });
  if (replaceAll && !replace) throw new Refusal('malformed', '--replace-all needs --replace ID.');
  const { id, revision } = await (replace
    ? replaceFiles(server, replace, paths, details, replaceAll)
    : start(server, paths, details));
  console.error(`The files are kept as submission ${id}.`);

  let submission = await settled(server, id);
  requireNoFailure(server, submission);
  const report = await server.get<SubmissionReport>(`/submissions/${id}/issues`);
  if (report.errors > 0) {
    process.exitCode = 1;
    if (review) console.error('It has errors, so it was not handed in for review.');
  } else if (review) {
    // The revision is the upload's, so that nobody else's change is handed in unseen.
    submission = await server.send('POST', `/submissions/${id}/submit`, { revision });
  }
  const page = server.pageOf(id);
  const { issues, skipped } = report;
  print(
    json,
    { ...submission, url: page, issues, skipped },
    `${reportText(report)}\n\n${submissionLine(submission)}\n${page}`,
  );
}
