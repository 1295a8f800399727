import { Injectable, type NestMiddleware } from '@nestjs/common';
import type { NextFunction, Request, Response } from 'express';
import type { ActorRequest } from '../web/index.js';
import { CsrfService } from './csrf.service.js';
import { SessionService } from './session.service.js';
import { TokenService } from './token.service.js';

/** Other schemes are left alone, since a proxy in front may use one of its own. */
export function bearerToken(request: Request): string | undefined {
  return /^Bearer\b(.*)$/i.exec(request.headers.authorization ?? '')?.[1]?.trim();
}

/** Finds out who is asking. It is not part of the guard, so that a "not found" page knows them too. */
@Injectable()
export class AuthenticationMiddleware implements NestMiddleware {
  constructor(
    private readonly sessions: SessionService,
    private readonly tokens: TokenService,
    private readonly csrf: CsrfService,
  ) {}

  async use(request: ActorRequest, response: Response, next: NextFunction): Promise<void> {
    const token = bearerToken(request);
    request.csrfToken = () => this.csrf.tokenFor(request, response);
    request.actor = await (token === undefined
      ? this.sessions.actorOf(request)
      : this.tokens.authenticate(token));
    next();
  }
}
