import { Injectable } from '@nestjs/common';
import type { ReadingPreview } from '../../formats/index.js';
import { Settings } from '../../settings/index.js';
import {
  EditService,
  StagingStore,
  type Submission,
  SubmissionFrame,
  SubmissionService,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { readingView } from './reading-view.js';
import { previewOf, type Reading, readingOf } from './reading.js';
import {
  givenOptions,
  type PreviewQuery,
  type ReadingFormInput,
  type ReadingPageQuery,
} from './tools.dto.js';

/** How a submission's files are read. A preview reads only the excerpts that were kept at staging. */
@Injectable()
export class ReadingService {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly staged: StagingStore,
    private readonly edits: EditService,
    private readonly frame: SubmissionFrame,
    private readonly settings: Settings,
  ) {}

  async reading(actor: Actor, id: number): Promise<Reading> {
    return this.staged.read(await this.submissions.visibleTo(actor, id), readingOf);
  }

  async preview(actor: Actor, id: number, query: PreviewQuery): Promise<ReadingPreview> {
    return this.staged.read(await this.submissions.visibleTo(actor, id), (staging) =>
      previewOf(staging, query.file, givenOptions(query), this.settings.readingLimits),
    );
  }

  async page(actor: Actor, id: number, query: ReadingPageQuery): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const frame = await this.frame.model(actor, submission, 'files');
    if (submission.unread) return frame;
    const view = await this.staged.read(submission, (staging) =>
      readingView(staging, query.file, givenOptions(query), this.settings.readingLimits),
    );
    return { ...frame, ...view, title: `${submission.title} · Reading options`, scripts: ['reading'] };
  }

  async apply(author: Actor, id: number, input: ReadingFormInput): Promise<Submission> {
    const { file, follow, automatic, revision } = input;
    const options = automatic ? await this.choicesTakenBack(author, id, file) : givenOptions(input);
    const fixes = [{ type: 'read-as', ...(follow ? { controlFile: file } : { file, ...options }) }];
    return this.edits.edit(author, id, revision, { action: 'fix', author, fixes }, `/submissions/${id}`);
  }

  private async choicesTakenBack(actor: Actor, id: number, file: string): Promise<Record<string, null>> {
    const { files } = await this.reading(actor, id);
    const chosen = files.find(({ name }) => name === file)?.chosen ?? {};
    return Object.fromEntries(Object.keys(chosen).map((option) => [option, null]));
  }
}
