import { createParamDecorator, type CustomDecorator, SetMetadata } from '@nestjs/common';
import type { Request } from 'express';
import type { Actor, UserRole } from './actor.js';

export const ACCESS = Symbol('access');
export type Audience = 'anyone' | 'signed-in' | readonly UserRole[];

/** Who may reach a route, or every route of a controller. A route that does not say is closed to all. */
export function Allow(audience: Audience): CustomDecorator<typeof ACCESS> {
  return SetMetadata(ACCESS, audience);
}

/** The signed-in person. It is undefined only on a route that allows anyone. */
export const CurrentActor = createParamDecorator(
  (_data, context): Actor | undefined => context.switchToHttp().getRequest<ActorRequest>().actor,
);

/** A request after authentication. */
export type ActorRequest = Request & { actor?: Actor };
