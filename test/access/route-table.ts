import type { Greenroom, Http } from '../support/greenroom.js';

/** `submitter` owns the records that a row prepares; `other-submitter` has the same role and does not. */
const VISITORS = ['anonymous', 'submitter', 'other-submitter', 'analyst', 'curator', 'admin'] as const;
export type Who = (typeof VISITORS)[number];

export const ANYONE: readonly Who[] = VISITORS;
export const SIGNED_IN: readonly Who[] = VISITORS.filter((who) => who !== 'anonymous');
export const CURATORS: readonly Who[] = ['curator', 'admin'];
export const OWNER_AND_CURATORS: readonly Who[] = ['submitter', ...CURATORS];

export interface Attempt {
  /** A value for each `:name` in the route. One that is not given is 1. */
  params?: Record<string, string | number>;
  query?: Record<string, string>;
  body?: unknown;
}

/** Each `*.routes.ts` file in this folder exports `routes: Route[]`. */
export interface Route {
  /** As the controller declares it, such as `POST /api/v1/submissions/:id/submit`. */
  route: string;
  /** These must get past every permission: any answer but 401, 403, 404 or 5xx. All others must be refused. */
  allow: readonly Who[];
  /** Makes real records. It runs before each visitor's attempt; wrap slow work in `once`. */
  prepare?: (app: Greenroom, visitor: { who: Who; client: Http }) => Attempt | Promise<Attempt>;
}

/** Shares one piece of preparation among attempts and rows. */
export function once<Made>(make: (app: Greenroom) => Promise<Made>) {
  let made: Promise<Made> | undefined;
  return (app: Greenroom) => (made ??= make(app));
}
