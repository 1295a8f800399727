import { Injectable } from '@nestjs/common';
import { CheckContext, type Example, findRule, type Issue } from '../../checks/index.js';
import { FixLog, replaySummary } from '../../fixes/index.js';
import { describeLocation, type Staging } from '../../staging/index.js';
import type { Actor } from '../../web/index.js';
import { ReportService } from '../report.service.js';
import { StagingStore } from '../staging.store.js';
import { correctionFor, fillFor, verdictFor } from './correction.js';
import { linkToExample, linkToRule } from './issue-links.js';
import { SubmissionFrame } from './submission-frame.service.js';

const EXAMPLES_TO_A_PAGE = 50;
/** More would bury the examples, so the rest are folded away. */
const SUGGESTIONS_SHOWN = 4;

type Section = Issue['severity'] | 'unpromoted';

function sectionOf({ severity, unpromoted }: Issue): Section {
  return unpromoted && severity === 'warning' ? 'unpromoted' : severity;
}

/** Nobody can give the units of a trait named 10001 without its description. */
function aboutTrait({ featureId, field }: Example, { staging }: CheckContext): string | undefined {
  if (featureId === undefined || field === undefined || field === 'description') return undefined;
  return staging.features.get(featureId)?.fields.get('description');
}

/** Without a context there are no forms: the reader cannot edit. */
function cardOf(
  issue: Issue,
  examples: Example[],
  staging: Staging,
  context: CheckContext | undefined,
): object {
  return {
    ...issue,
    suggestions: issue.suggestions.slice(0, SUGGESTIONS_SHOWN),
    furtherSuggestions: issue.suggestions.slice(SUGGESTIONS_SHOWN),
    examples: examples.map((example) => ({
      ...example,
      location: describeLocation(example),
      link: linkToExample(example, staging),
      about: context && aboutTrait(example, context),
      correction: context && correctionFor(issue.rule, example, context),
    })),
    link: linkToRule(issue),
    fill: context && fillFor(issue),
    verdict: context && verdictFor(issue),
  };
}

function historyOf(staging: Staging): object {
  const log = new FixLog(staging);
  return { undo: log.nextToUndo()?.description, redo: log.nextToRedo()?.description };
}

/**
 * The models of the pages of issues. Forms carry the revision that was read first, so one that was
 * built from anything newer is refused as stale.
 */
@Injectable()
export class IssueViewService {
  constructor(
    private readonly reports: ReportService,
    private readonly staged: StagingStore,
    private readonly frame: SubmissionFrame,
  ) {}

  async allIssues(actor: Actor, id: number): Promise<object> {
    const submission = await this.reports.freshFor(actor, id);
    const frame = await this.frame.model(actor, submission, 'issues');
    if (submission.unread) return frame;
    const { issues, skipped, stale } = await this.reports.reportOn(submission);
    return this.staged.read(submission, (staging) => {
      const context = frame.canEdit ? new CheckContext(staging) : undefined;
      const cards = (section: Section): object[] =>
        issues
          .filter((issue) => sectionOf(issue) === section)
          .map((issue) => cardOf(issue, issue.examples, staging, context));
      return {
        ...frame,
        history: historyOf(staging),
        scripts: ['issues'],
        replay: replaySummary(staging),
        catalogChanged: stale,
        issues: {
          errors: cards('error'),
          warnings: cards('warning'),
          unpromoted: cards('unpromoted'),
          notes: cards('note'),
        },
        skipped: skipped.map(({ rule, reason }) => ({ title: findRule(rule).title, reason })),
      };
    });
  }

  async oneIssue(actor: Actor, id: number, rule: string, after?: string): Promise<object> {
    const submission = await this.reports.freshFor(actor, id);
    const { title } = findRule(rule);
    const frame = await this.frame.model(actor, submission, 'issues');
    const page = { ...frame, title: `${title} · ${submission.title}`, place: { rule, after, title } };
    if (submission.unread) return page;
    const issue = (await this.reports.reportOn(submission)).issues.find((each) => each.rule === rule);
    const { examples, next } = await this.reports.examples(submission, rule, EXAMPLES_TO_A_PAGE, after);
    return this.staged.read(submission, (staging) => ({
      ...page,
      scripts: ['issues'],
      history: historyOf(staging),
      issue: issue && cardOf(issue, examples, staging, frame.canEdit ? new CheckContext(staging) : undefined),
      next,
    }));
  }
}
