import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { MappingService, ResultStore } from '../../mapping/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { genenetworkReply, UploadTokens } from '../upload/index.js';
import type { GemmaFileQuery, GemmaQuery, GemmaReply } from './gemma.dto.js';

const STAGING_WAIT_MS = 20_000;
const STAGING_POLL_MS = 200;

/** Mapping, addressed by an upload's token. */
@Injectable()
export class GemmaService {
  constructor(
    private readonly tokens: UploadTokens,
    private readonly mapping: MappingService,
    private readonly results: ResultStore,
  ) {}

  /** Scripts repeat this call to follow the run, so a failure is reported, and started again only on request. */
  async start(actor: Actor, token: string, query: GemmaQuery): Promise<GemmaReply> {
    const submission = await this.staged(actor, token);
    if (submission.state === 'staging') return genenetworkReply({ state: 'queued' });
    const run = await this.mapping.start(actor, submission, query, { retry: query.retry ?? false });
    if (run.error !== undefined)
      throw new Refusal('conflict', `${run.error} To run it again unchanged, add ?retry=true.`);
    const { samples, markers, leftOut, notes } =
      (run.state === 'succeeded' ? await this.results.outcome(run) : undefined) ?? {};
    return genenetworkReply({
      state: run.state,
      revision: run.revision,
      job: { id: run.jobId },
      samples,
      markers,
      leftOut,
      notes,
    });
  }

  /** A script would not notice a header, so it gets stale results only by asking for them. */
  async send(
    response: Response,
    actor: Actor,
    token: string,
    file: string,
    query: GemmaFileQuery,
  ): Promise<void> {
    const run = await this.mapping.find(actor, await this.tokens.submissionOf(actor, token), query);
    const start = 'call /api/gemma/lmm2/ with this token and the same options';
    if (!run)
      throw new Refusal('absent', `This trait has not been mapped with these options. First ${start}.`);
    if (run.stale && !query.stale) {
      throw new Refusal(
        'conflict',
        `These results are stale: they are of revision ${run.revision}, and the submission or its genotypes have changed since. To map again, ${start}; to take them as they are, add ?stale=true.`,
      );
    }
    await this.mapping.send(response, run, file);
  }

  /** A script asks straight after its upload, and perhaps only once, so this waits a little for the files to be read. */
  private async staged(actor: Actor, token: string): Promise<Submission> {
    const until = Date.now() + STAGING_WAIT_MS;
    for (;;) {
      const submission = await this.tokens.submissionOf(actor, token);
      if (submission.state !== 'staging' || Date.now() > until) return submission;
      await setTimeout(STAGING_POLL_MS);
    }
  }
}
