import { type ArgumentsHost, Catch, type ExceptionFilter, Logger } from '@nestjs/common';
import type { Request, Response } from 'express';
import { isConnectionLost, isDiskFull } from '../database/index.js';
import { diskFull, foreseenProblem, problem, type Problem } from './problem.js';
import { unsavedText } from './unsaved-text.js';

const PAGE_TITLES: Record<number, string> = {
  400: 'That could not be done',
  401: 'You are signed out',
  403: 'You cannot do that',
  404: 'Not found',
  409: 'That cannot be done now',
  410: 'No longer available',
  413: 'That is too large',
  429: 'Too many attempts',
  503: 'Not available just now',
};

/** Whether a program is asking, rather than a person with a browser. Routes ignore case, so this does too. */
function isApiRequest(request: Request): boolean {
  return /^\/(api|health|metrics)([/?]|$)/i.test(request.originalUrl);
}

/** Turns every error into a problem document or an error page. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger(ProblemFilter.name);

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const found = foreseenProblem(error) ?? this.unforeseen(error, response);
    if (response.headersSent) {
      // Breaking the connection is the only way left to say that what was sent is not whole.
      response.destroy();
      return;
    }
    response.status(found.status).removeHeader('Content-Disposition');
    if (typeof found.retryAfterSeconds === 'number')
      response.setHeader('Retry-After', found.retryAfterSeconds);
    if (isApiRequest(response.req)) this.sendDocument(response, found);
    else if (found.status === 401 && !response.req.headers.authorization) this.askToSignIn(response);
    else this.sendPage(response, found);
  }

  protected writeDocument(response: Response, found: Problem): void {
    response.type('application/problem+json').json(found);
  }

  private unforeseen(error: unknown, response: Response): Problem {
    this.logger.error(error);
    if (isDiskFull(error)) {
      const { message, details } = diskFull();
      return problem(503, message, details);
    }
    if (isConnectionLost(error))
      return problem(503, 'The database cannot be reached. Try again in a minute.');
    const requestId = String(response.getHeader('X-Request-Id'));
    const detail = `The fault is Greenroom's, not yours. Try again; if it persists, give an admin the reference ${requestId}.`;
    return problem(500, detail, { requestId });
  }

  private sendDocument(response: Response, found: Problem): void {
    if (found.status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    this.writeDocument(response, found);
  }

  private askToSignIn(response: Response): void {
    if (unsavedText(response.req).length > 0) {
      this.sendPage(response, problem(401, 'Nothing was saved. Sign in again, and go back to the form.'));
      return;
    }
    const { method, originalUrl } = response.req;
    response.redirect(
      303,
      method === 'GET' ? `/sign-in?next=${encodeURIComponent(originalUrl)}` : '/sign-in',
    );
  }

  private sendPage(response: Response, { status, detail }: Problem): void {
    const title = PAGE_TITLES[status] ?? 'Something went wrong';
    const model = { title, status, detail, unsaved: unsavedText(response.req) };
    response.render('errors/problem', model, (error: Error | null, html) => {
      if (error) this.logger.error(error);
      response.type(error ? 'text' : 'html').send(error ? detail : html);
    });
  }
}
