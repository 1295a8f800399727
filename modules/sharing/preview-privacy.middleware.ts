import type { NextFunction, Response } from 'express';
import type { ActorRequest } from '../web/index.js';

/**
 * A preview is the same for all who hold its link: whoever is signed in is forgotten, and no cookie is set.
 * Every answer of the server already forbids caching and referrers.
 */
export function previewPrivacy(request: ActorRequest, response: Response, next: NextFunction): void {
  request.actor = undefined;
  request.csrfToken = undefined;
  response.setHeader('X-Robots-Tag', 'noindex, nofollow, noarchive');
  next();
}
