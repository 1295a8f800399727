import { ApiError } from '../lib/api.js';
import { type Control, controlFor, faultOf } from './controls.js';
import { isStale, staleNotice } from './draft.js';
import { counted } from '../../../modules/words/index.js';
import { banner, button, element, fill, uniqueId } from '../lib/dom.js';
import { postEdit, type Submission } from './post-edit.js';
import { type Conflict, conflictsTable, fetchPreview, previewParts } from './preview.js';
import type { Answers, Fix, Tool } from './tool.js';

export interface Workspace {
  submissionId: number;
  revision: () => number;
  onApplied: (submission: Submission) => void;
}

export const TOOL_DRAFT = 'tool';

export interface ToolDraft {
  title: string;
  answers: Answers;
}

const TYPING_PAUSE_MS = 250;

/** One tool's form. “Apply” posts exactly the fix that was previewed, for the revision that it was previewed on. */
export class ToolDialog {
  readonly dialog: HTMLDialogElement;
  private readonly controls: Control[];
  private readonly question: Control | undefined;
  private readonly conflicts = element('div');
  private readonly outcome = element('div', {
    class: 'tool-preview',
    role: 'status',
    'aria-label': 'Preview',
  });
  private readonly applyButton = element('button', { class: 'primary' }, 'Apply');
  private previewed: { revision: number; fixes: Fix[] } | undefined;
  /** Aborted by the next input, so that a late answer to an earlier one is dropped. */
  private request = new AbortController();

  constructor(
    private readonly tool: Tool,
    initial: Answers,
    private readonly workspace: Workspace,
  ) {
    this.controls = tool.fields.map((field) => controlFor(field, initial[field.key], workspace.submissionId));
    this.question = this.controls.find(({ field }) => 'onConflict' in field);
    this.question?.element.querySelector('legend')?.after(this.conflicts);
    const heading = element('h2', { id: uniqueId() }, tool.title);
    const form = element(
      'form',
      {},
      element('div', { class: 'tool-fields' }, ...this.controls.map((control) => control.element)),
      this.outcome,
      element(
        'div',
        { class: 'actions' },
        this.applyButton,
        button('Cancel', '', () => this.dialog.close()),
      ),
    );
    const summary = element('p', { class: 'muted' }, tool.summary);
    this.dialog = element('dialog', { class: 'tool', 'aria-labelledby': heading.id }, heading, summary, form);
    form.addEventListener('input', ({ target }) => this.changed(target as Node, TYPING_PAUSE_MS));
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      void this.apply();
    });
    this.dialog.addEventListener('close', () => {
      this.request.abort();
      this.dialog.remove();
    });
  }

  open(): void {
    document.body.append(this.dialog);
    this.changed(this.dialog, 0);
    this.dialog.showModal();
  }

  /** A field can depend only on those before it. */
  private answers(): Answers {
    const answers: Answers = {};
    for (const control of this.controls) {
      if (control !== this.question) control.element.hidden = !(control.field.when?.(answers) ?? true);
      if (!control.element.hidden) answers[control.field.key] = control.read();
    }
    return answers;
  }

  private changed(source: Node, delay: number): void {
    this.request.abort();
    const { signal } = (this.request = new AbortController());
    this.allow(undefined);
    if (this.question && !this.question.element.contains(source)) {
      // What was said of one pair's conflicts must not settle another's.
      this.question.element.hidden = true;
      for (const radio of this.question.element.querySelectorAll('input')) radio.checked = false;
    }
    const answers = this.answers();
    const fault = this.controls
      .filter((control) => !control.element.hidden)
      .map(({ field }) => faultOf(field, answers[field.key]))
      .find(Boolean);
    this.outcome.ariaBusy = String(!fault);
    fill(this.outcome, element('p', { class: 'muted' }, fault ?? 'Working out what would change…'));
    if (!fault) setTimeout(() => void this.preview([this.tool.fix(answers)], signal), delay);
  }

  private allow(step: typeof this.previewed): void {
    this.previewed = step;
    this.applyButton.disabled = !step;
  }

  private async preview(fixes: Fix[], signal: AbortSignal): Promise<void> {
    const revision = this.workspace.revision();
    try {
      const preview = await fetchPreview(this.workspace.submissionId, revision, fixes, signal);
      signal.throwIfAborted();
      fill(this.outcome, ...previewParts(preview));
      if (preview.changes.count > 0) this.allow({ revision, fixes });
    } catch (error) {
      if (signal.aborted) return;
      this.refused(error);
    }
    this.outcome.ariaBusy = 'false';
  }

  private async apply(): Promise<void> {
    const step = this.previewed;
    if (!step) return;
    const { signal } = this.request;
    this.allow(undefined);
    try {
      const submission = await postEdit(this.workspace.submissionId, 'fixes', step);
      this.dialog.close();
      this.workspace.onApplied(submission);
    } catch (error) {
      this.refused(error);
      if (!isStale(error) && !signal.aborted) this.allow(step);
    }
  }

  private refused(error: unknown): void {
    if (!(error instanceof ApiError)) throw error;
    const { conflicts, count = 0 } = error.problem as { conflicts?: Conflict[]; count?: number };
    if (conflicts && this.question) {
      fill(this.conflicts, conflictsTable(conflicts));
      this.question.element.hidden = false;
      fill(
        this.outcome,
        banner('warning', `The two disagree in ${counted(count, 'place')}. Say which to keep.`),
      );
    } else if (isStale(error)) {
      const draft = (): ToolDraft => ({ title: this.tool.title, answers: this.answers() });
      fill(this.outcome, staleNotice(TOOL_DRAFT, draft));
    } else {
      fill(this.outcome, banner('error', error.message));
    }
  }
}
