import { Injectable } from '@nestjs/common';
import { doubleCsrf, type DoubleCsrfUtilities } from 'csrf-csrf';
import type { Request, Response } from 'express';
import { Refusal } from '../refusal/index.js';
import { Cookies } from '../web/index.js';
import { SESSION_MS, SessionService } from './session.service.js';

const COOKIE = 'csrf';
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

function sentToken(request: Request): string | undefined {
  // A multipart body is streamed after the guards have run, so such a form puts the token in its address.
  const field = request.is('multipart')
    ? request.query._csrf
    : (request.body as Request['query'] | undefined)?._csrf;
  return request.get('X-CSRF-Token') ?? (typeof field === 'string' ? field : undefined);
}

/** Signed double-submit tokens. */
@Injectable()
export class CsrfService {
  private readonly csrf: DoubleCsrfUtilities;

  constructor(
    private readonly cookies: Cookies,
    sessions: SessionService,
  ) {
    // The session's own secret signs its tokens, so servers share no key and none can leak.
    // Before sign-in there is no secret, and the token rests on the cookie that other sites cannot read.
    const secretOf = (request?: Request): string => (request && sessions.secretOf(request)) ?? 'signed-out';
    this.csrf = doubleCsrf({
      getSecret: secretOf,
      getSessionIdentifier: secretOf,
      cookieName: cookies.fullName(COOKIE),
      getCsrfTokenFromRequest: sentToken,
    });
  }

  /** Pages call this as they render, so that the API sets no cookies. */
  tokenFor(request: Request, response: Response): string {
    return this.csrf.generateCsrfToken(request, response, {
      overwrite: this.cookies.get(request, COOKIE) === undefined,
      cookieOptions: { ...this.cookies.options(request), maxAge: SESSION_MS },
    });
  }

  verify(request: Request): void {
    if (SAFE_METHODS.includes(request.method) || this.csrf.validateRequest(request)) return;
    throw new Refusal(
      'forbidden',
      'Nothing was changed, because the form is out of date or came from another site. ' +
        'Go back, reload the page and try again. Greenroom needs cookies.',
    );
  }
}
