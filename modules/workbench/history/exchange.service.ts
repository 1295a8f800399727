import { readFile } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { logFileText, readLogFile, type SheetPreview, sheetText } from '../../fixes/index.js';
import { paced } from '../../pace/index.js';
import { Refusal } from '../../refusal/index.js';
import { EditService, StagingStore, type Submission, SubmissionService } from '../../submissions/index.js';
import { MultipartService, type ReceivedFile } from '../../uploads/index.js';
import { type Actor, sendDownload, validated } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import { abandonmentOf } from './abandonment.js';
import { FixPreviewService } from './fix-preview.service.js';
import { OneFileInput } from './history.dto.js';

/** The log waits for its job in one column of the workflow store, and MariaDB takes 16 MB at once by default. */
const MOST_LOG_BYTES = 12_000_000;

/** The two files that leave a submission and come back: its fix log and its metadata sheet. */
@Injectable()
export class ExchangeService {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly staged: StagingStore,
    private readonly edits: EditService,
    private readonly previews: FixPreviewService,
    private readonly multipart: MultipartService,
  ) {}

  async sendLog(actor: Actor, id: number, response: Response): Promise<void> {
    const file = { fileName: `submission-${id}-fixes.json`, contentType: 'application/json' };
    await this.staged.read(await this.submissions.joinedBy(actor, id), (staging) =>
      sendDownload(response, file, paced(logFileText(staging))),
    );
  }

  async sendSheet(actor: Actor, id: number, response: Response): Promise<void> {
    const file = { fileName: `submission-${id}-traits.csv`, contentType: 'text/csv; charset=utf-8' };
    await this.staged.read(await this.submissions.visibleTo(actor, id), (staging) =>
      sendDownload(response, file, sheetText(staging)),
    );
  }

  applyLog(author: Actor, id: number, request: Request): Promise<Submission> {
    return this.withFile(author, id, request, async (revision, { name, path, bytes }) => {
      if (bytes > MOST_LOG_BYTES) {
        throw new Refusal(
          'over-limit',
          `A fix log may be ${MOST_LOG_BYTES / 1e6} MB at most. Split its steps between several files.`,
        );
      }
      const fixes = readLogFile(await readFile(path, 'utf8'));
      const description = `Apply the fix log ${quoted(name)}`;
      return this.edits.edit(
        author,
        id,
        revision,
        { action: 'import', author, fixes, description },
        `/submissions/${id}/history`,
      );
    });
  }

  previewSheet(
    actor: Actor,
    id: number,
    request: Request,
    response: Response,
  ): Promise<SheetPreview & { revision: number }> {
    const abandoned = abandonmentOf(response);
    return this.withFile(actor, id, request, async (revision, { name, path }) => ({
      revision,
      ...(await this.previews.ofSheet(actor, id, { revision, file: { name, path } }, abandoned)),
    }));
  }

  private async withFile<Result>(
    actor: Actor,
    id: number,
    request: Request,
    use: (revision: number, file: ReceivedFile) => Promise<Result>,
  ): Promise<Result> {
    await this.submissions.editableBy(actor, id);
    return this.multipart.withForm(request, async ({ fields, files: [file, another] }) => {
      const { revision } = await validated(OneFileInput, fields);
      if (!file || another) throw new Refusal('malformed', 'Choose one file to upload.');
      return use(revision, file);
    });
  }
}
