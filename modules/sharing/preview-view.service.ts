import { Injectable } from '@nestjs/common';
import { buildReport, type Example, findRule, type Issue, listExamples } from '../checks/index.js';
import {
  type CorrelationPageQuery,
  CorrelationService,
  type ExploreQuery,
  ExploreService,
  TraitPageService,
  type TraitQuery,
} from '../preview/index.js';
import { Refusal } from '../refusal/index.js';
import { describeLocation } from '../staging/index.js';
import {
  KIND_WORDS,
  noticeOf,
  StagingStore,
  statusOf,
  type Submission,
  type TableQuery,
  tableView,
} from '../submissions/index.js';
import type { Preview } from './preview-link.service.js';

const EXAMPLES_TO_A_PAGE = 50;

const TABS = [
  { label: 'Issues', path: '' },
  { label: 'Data', path: '/table' },
  { label: 'Explore', path: '/explore' },
] as const;
type Tab = (typeof TABS)[number]['label'];

/** The submitter's reason for leaving a warning is addressed to the curators. */
function cardOf({ acknowledged, suggestions, ...issue }: Issue, examples: Example[]): object {
  return {
    ...issue,
    acknowledged: acknowledged && 'The submitter has seen this, and left it as it is.',
    examples: examples.map((example) => ({ ...example, location: describeLocation(example) })),
  };
}

/** The models of a preview's pages. They are built field by field, so that no view can show more than is named here. */
@Injectable()
export class PreviewViewService {
  constructor(
    private readonly staged: StagingStore,
    private readonly explorer: ExploreService,
    private readonly traits: TraitPageService,
    private readonly correlations: CorrelationService,
  ) {}

  async issues(preview: Preview): Promise<object> {
    const frame = this.frame(preview, 'Issues');
    if (preview.submission.unread) return frame;
    const { issues, skipped } = await this.staged.read(preview.submission, buildReport);
    const cards = (severity: Issue['severity']): object[] =>
      issues.filter((issue) => issue.severity === severity).map((issue) => cardOf(issue, issue.examples));
    return {
      ...frame,
      issues: { errors: cards('error'), warnings: cards('warning'), notes: cards('note') },
      skipped: skipped.map(({ rule, reason }) => ({ title: findRule(rule).title, reason })),
    };
  }

  async issue(preview: Preview, rule: string, after?: string): Promise<object> {
    const page = { ...this.frame(preview, 'Issues'), place: { rule, after, title: findRule(rule).title } };
    if (preview.submission.unread) return page;
    return this.staged.read(preview.submission, (staging) => {
      const issue = buildReport(staging).issues.find((each) => each.rule === rule);
      const { examples, next } = listExamples(staging, rule, EXAMPLES_TO_A_PAGE, after);
      return { ...page, issue: issue && cardOf(issue, examples), next };
    });
  }

  async table(preview: Preview, query: TableQuery): Promise<object> {
    const frame = this.frame(preview, 'Data');
    if (preview.submission.unread) return frame;
    const path = `${preview.path}/table`;
    return {
      ...frame,
      table: await this.staged.read(preview.submission, (staging) => tableView(staging, path, query)),
    };
  }

  explore(preview: Preview, query: ExploreQuery): Promise<object> {
    return this.plots(preview, 'explore', (submission, base) => this.explorer.model(submission, base, query));
  }

  trait(preview: Preview, query: TraitQuery): Promise<object> {
    return this.plots(preview, 'trait', (submission, base) => this.traits.model(submission, base, query));
  }

  /** Only within the submission: a scatter plot would give away promoted values, which need an account. */
  correlate(preview: Preview, query: CorrelationPageQuery): Promise<object> {
    if ((query.against ?? 'submission') !== 'submission') {
      throw new Refusal(
        'forbidden',
        'A preview link reaches only its own submission. Comparing with promoted data needs an account.',
      );
    }
    return this.plots(preview, 'correlate', async (submission, base) => ({
      ...(await this.correlations.model(submission, base, query)),
      choices: [{ value: 'submission', label: 'The rest of this submission' }],
    }));
  }

  /** `name` is that of a partial in `views/preview`. */
  private async plots(
    preview: Preview,
    name: string,
    model: (submission: Submission, base: string) => Promise<object>,
  ): Promise<object> {
    const frame = this.frame(preview, 'Explore');
    if (preview.submission.unread) return frame;
    return { ...frame, partial: `preview/${name}`, ...(await model(preview.submission, preview.path)) };
  }

  private frame({ submission, path, expiresAt }: Preview, tab: Tab): object {
    const { title, state, revision, unread, counts, errors, warnings, target } = submission;
    const { species, population, kind, confidential } = target;
    return {
      title: `${title} · ${tab}`,
      submission: {
        title,
        state,
        revision,
        unread,
        counts,
        errors,
        warnings,
        target: { species, population, kind, confidential },
      },
      frame: {
        path,
        exportPath: `${path}/export`,
        kind: KIND_WORDS[kind].label,
        notice: noticeOf(submission),
        status: statusOf(submission, { edits: false, curates: false }),
        previewEnds: expiresAt,
        tabs: TABS.map(({ label, path: below }) => ({ label, href: path + below, current: label === tab })),
      },
    };
  }
}
