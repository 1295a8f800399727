import { printable } from '../terminal/printable.js';
import {
  print,
  requireNoFailure,
  settled,
  submissionLine,
  type SubmissionReply,
} from './remote-submission.js';
import type { ServerOptions } from './server-options.js';
import { RemoteServer } from './remote-server.js';

async function list(server: RemoteServer, json?: boolean): Promise<void> {
  const found = new Map<number, SubmissionReply>();
  for (let page = 1; ; page++) {
    const reply = await server.get<{ total: number; submissions: SubmissionReply[] }>(
      `/submissions?page=${page}`,
    );
    for (const submission of reply.submissions) found.set(submission.id, submission);
    if (reply.submissions.length === 0 || found.size >= reply.total) break;
  }
  const submissions = [...found.values()];
  print(json, { submissions }, submissions.map(submissionLine).join('\n') || 'You have no submissions.');
}

export async function status(
  id: number | undefined,
  options: ServerOptions & { wait: boolean },
): Promise<void> {
  const server = new RemoteServer(options);
  if (id === undefined) return list(server, options.json);
  const submission = await (options.wait
    ? settled(server, id)
    : server.get<SubmissionReply>(`/submissions/${id}`));
  const { kind, population, species, reason, errors, job } = submission;
  const url = server.pageOf(id);
  const lines = [
    submissionLine(submission),
    `Kind: ${kind}. Population: ${population || 'not given'}. Species: ${species || 'not given'}.`,
    ...(reason ? [`Reason: ${reason}`] : []),
    url,
  ];
  print(options.json, { ...submission, url }, printable(lines.join('\n')));
  requireNoFailure(server, submission);
  if (errors > 0 && !job) process.exitCode = 1;
}
