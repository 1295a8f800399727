import { setTimeout as sleep } from 'node:timers/promises';
import type { SubmissionDto } from '../../modules/submissions/index.js';
import { requireNoFailure } from '../client/remote-submission.js';
import type { RemoteServer } from '../client/remote-server.js';
import type { Files } from './made-up-files.js';

const POLL_MS = 50;

/** One of the demo's people. They work through the API, so the demo holds nothing that a user could not have made. */
export class DemoUser {
  constructor(readonly api: RemoteServer) {}

  async upload(details: Record<string, string>, files: Files): Promise<SubmissionDto> {
    const form = new FormData();
    for (const [name, value] of Object.entries(details)) form.append(name, value);
    for (const [name, text] of Object.entries(files)) form.append('files', new Blob([text]), name);
    const encoded = new Response(form);
    const content = Buffer.from(await encoded.arrayBuffer());
    const body = {
      type: encoded.headers.get('Content-Type') ?? '',
      bytes: content.length,
      chunks: [content],
    };
    return this.settled(await this.api.json('POST', '/submissions', body));
  }

  async act({ id, revision }: SubmissionDto, action: string, fields: object = {}): Promise<SubmissionDto> {
    return this.settled(await this.api.send('POST', `/submissions/${id}/${action}`, { revision, ...fields }));
  }

  private async settled(submission: SubmissionDto): Promise<SubmissionDto> {
    while (submission.job) {
      await sleep(POLL_MS);
      submission = await this.api.get(`/submissions/${submission.id}`);
    }
    requireNoFailure(this.api, submission);
    return submission;
  }
}
