import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { type ExportRequest, type ExportSource, prepareExport, stagedSource } from '../../exports/index.js';
import { Refusal } from '../../refusal/index.js';
import { StagingStore, type Submission } from '../../submissions/index.js';
import { sendDownload } from '../../web/index.js';
import { abandonmentOf } from '../../workbench/index.js';

export const NOTES_HEADER = 'Greenroom-Export-Notes';

/** A header holds only ASCII. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Streams exports. The caller has already decided who may see the data. */
@Injectable()
export class ExportService {
  constructor(private readonly staged: StagingStore) {}

  /** One revision throughout, with the fixes applied. A preview link shows no people, so authors are asked for. */
  sendStaged(
    response: Response,
    submission: Submission,
    { format = 'tidy', part, layer }: ExportRequest,
    { withAuthors = false } = {},
  ): Promise<void> {
    const about = { name: `submission-${submission.id}`, population: submission.target.population };
    return this.staged.read(submission, (staging) => {
      const source = stagedSource(staging, about);
      const study = withAuthors ? source.study : { ...source.study, authors: undefined };
      return this.send(response, { ...source, study }, { format, part, layer });
    });
  }

  async send(response: Response, source: ExportSource, request: ExportRequest): Promise<void> {
    const abandoned = abandonmentOf(response);
    try {
      await this.staged.withScratch(`export-${randomUUID()}`, async (scratchDir) => {
        const file = await prepareExport({ ...source, abandoned }, request, scratchDir);
        if (file.notes.length > 0) response.setHeader(NOTES_HEADER, asciiJson(file.notes));
        await sendDownload(response, file, file.chunks);
      });
    } catch (error) {
      if (error === abandoned.reason) return;
      // The menus link to the API, so a person who follows one must get the reason as a page.
      const fromMenu = !response.headersSent && response.req.accepts(['json', 'html']) === 'html';
      if (!(error instanceof Refusal) || error.reason !== 'conflict' || !fromMenu) throw error;
      response
        .status(409)
        .render('errors/problem', { title: 'That cannot be exported', status: 409, detail: error.message });
    }
  }
}
