import { describeExample, type Example, type ExamplePage } from '../../modules/checks/index.js';
import type { SubmissionReport } from '../../modules/submissions/index.js';
import { printable } from '../terminal/printable.js';
import { reportText } from '../terminal/report-text.js';
import { print, requireNoFailure, settled } from './remote-submission.js';
import type { ServerOptions } from './server-options.js';
import { RemoteServer } from './remote-server.js';

async function* examplesOf(server: RemoteServer, id: number, rule: string): AsyncGenerator<Example> {
  const query = new URLSearchParams({ limit: '1000' });
  for (;;) {
    const page = await server.get<ExamplePage>(
      `/submissions/${id}/issues/${encodeURIComponent(rule)}?${query.toString()}`,
    );
    yield* page.examples;
    if (!page.next) return;
    query.set('after', page.next);
  }
}

export async function issues(id: number, options: ServerOptions & { rule?: string }): Promise<void> {
  const server = new RemoteServer(options);
  requireNoFailure(server, await settled(server, id));
  const report = await server.get<SubmissionReport>(`/submissions/${id}/issues`);
  if (report.stale)
    console.error(`The catalog has changed since these checks ran. Check again at ${server.pageOf(id)}.`);
  if (report.errors > 0) process.exitCode = 1;
  if (options.rule === undefined) {
    print(options.json, report, reportText(report));
    return;
  }
  for await (const example of examplesOf(server, id, options.rule)) {
    console.log(options.json ? JSON.stringify(example) : printable(describeExample(example)));
  }
}
