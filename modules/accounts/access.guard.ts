import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Refusal } from '../refusal/index.js';
import { ACCESS, type Actor, type ActorRequest, type Audience } from '../web/index.js';
import { listed } from '../words/index.js';
import { bearerToken } from './authentication.middleware.js';
import { CsrfService } from './csrf.service.js';

function admit(actor: Actor | undefined, audience: Audience | undefined): void {
  if (audience === 'anyone') return;
  if (!actor) {
    throw new Refusal('unauthenticated', 'Sign in, or send an API token as “Authorization: Bearer TOKEN”.');
  }
  if (!audience) throw new Refusal('forbidden', 'This is open to nobody.');
  if (audience === 'signed-in' || audience.includes(actor.role)) return;
  const roles = listed(audience.map((role) => `${role}s`));
  throw new Refusal(
    'forbidden',
    `This is for ${roles}, and your role is ${actor.role}. An admin can change it.`,
  );
}

/** Holds every route to its `@Allow`, and every write from a browser to its CSRF token. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly csrf: CsrfService,
  ) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<ActorRequest>();
    const targets = [context.getHandler(), context.getClass()];
    admit(request.actor, this.reflector.getAllAndOverride<Audience | undefined>(ACCESS, targets));
    // A browser never adds a bearer token by itself, so another site cannot borrow one.
    if (bearerToken(request) === undefined) this.csrf.verify(request);
    return true;
  }
}
