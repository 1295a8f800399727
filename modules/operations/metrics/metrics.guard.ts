import { createHash, timingSafeEqual } from 'node:crypto';
import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import type { ActorRequest } from '../../web/index.js';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function basicPassword({ headers }: ActorRequest): string {
  const encoded = /^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return /:(.*)/s.exec(Buffer.from(encoded, 'base64').toString())?.[1] ?? '';
}

/** A scraper has a password of its own, so that it need not hold an admin's token. */
@Injectable()
export class MetricsGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<ActorRequest>();
    const password = this.settings.env.GREENROOM_METRICS_PASSWORD;
    if (request.actor?.role === 'admin') return true;
    if (password !== undefined && timingSafeEqual(digest(password), digest(basicPassword(request))))
      return true;
    throw new Refusal(
      request.actor ? 'forbidden' : 'unauthenticated',
      'Metrics are for admins, and for a scraper that sends GREENROOM_METRICS_PASSWORD by basic authentication.',
    );
  }
}
