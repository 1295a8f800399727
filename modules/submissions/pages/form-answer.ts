import { HttpStatus } from '@nestjs/common';
import type { Response } from 'express';
import { flash, submitForm } from '../../web/index.js';
import type { Submission } from '../submission.entity.js';

export interface SubmissionForm {
  change(): Promise<Submission>;
  /** Where a change that was made at once leads, and what that page then says. */
  next: string;
  message?(submission: Submission): string | Promise<string>;
  /** The page that explains a refusal. */
  view: string;
  model(): Promise<object>;
}

/** A change that became a job leads to the job's page. One that was refused shows the page as it is now. */
export function answerForm(response: Response, form: SubmissionForm): Promise<void> {
  const action = async (): Promise<void> => {
    const submission = await form.change();
    if (submission.jobId !== null) {
      response.redirect(HttpStatus.SEE_OTHER, `/jobs/${submission.jobId}`);
      return;
    }
    if (form.message) flash(response, await form.message(submission));
    response.redirect(HttpStatus.SEE_OTHER, form.next);
  };
  return submitForm(response, action, form.view, () => form.model());
}
