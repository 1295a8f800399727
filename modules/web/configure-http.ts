import { randomBytes } from 'node:crypto';
import { Logger } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import cookieParser from 'cookie-parser';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import helmet from 'helmet';
import { Settings } from '../settings/index.js';
import { ApiDocsService } from './api-docs.service.js';
import { ASSETS_DIR, VIEWS_DIR } from './folders.js';
import { requestLogging } from './logging.js';
import { PageService } from './page.service.js';
import { PublicUrl } from './public-url.service.js';

const MOST_BODY_BYTES = 20_000_000;

function securityHeaders(isHttps: boolean): RequestHandler {
  return helmet({
    contentSecurityPolicy: {
      // The defaults allow inline styles, and upgrade requests in a way that breaks plain http.
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        styleSrc: [
          "'self'",
          (_, response) => `'nonce-${(response as Response).locals.styleNonce as string}'`,
        ],
        imgSrc: ["'self'", 'data:'],
        connectSrc: ["'self'"],
        formAction: ["'self'"],
        baseUri: ["'none'"],
        frameAncestors: ["'none'"],
      },
    },
    referrerPolicy: { policy: 'no-referrer' },
    strictTransportSecurity: isHttps && { includeSubDomains: false },
    xFrameOptions: { action: 'deny' },
  });
}

/** A forgotten proxy shows in no other way until one person's wrong passwords lock everybody out. */
function warnOfProxyOnce(): RequestHandler {
  let warned = false;
  return (request, _response, next) => {
    if (!warned && request.headers['x-forwarded-for'] !== undefined) {
      warned = true;
      new Logger('Settings').warn(
        'A request came with X-Forwarded-For, which is ignored. If there is a proxy in front, set GREENROOM_TRUSTED_PROXIES.',
      );
    }
    next();
  };
}

/** Everything that a request passes through before it reaches a module. */
export function configureHttp(app: NestExpressApplication): void {
  const settings = app.get(Settings);
  app.set('trust proxy', settings.env.GREENROOM_TRUSTED_PROXIES);
  app.set('etag', false);
  app.use(requestLogging(settings));
  if (settings.env.GREENROOM_TRUSTED_PROXIES === 0) app.use(warnOfProxyOnce());
  app.use((_request: Request, response: Response, next: NextFunction) => {
    response.locals.styleNonce = randomBytes(16).toString('base64url');
    response.locals.pageResponse = response;
    next();
  });
  app.use(securityHeaders(app.get(PublicUrl).isHttps));
  app.useStaticAssets(ASSETS_DIR, { prefix: '/assets', index: false, redirect: false });
  app.use((_request: Request, response: Response, next: NextFunction) => {
    response.setHeader('Cache-Control', 'no-store');
    next();
  });
  app.use(cookieParser());
  app.useBodyParser('json', { limit: MOST_BODY_BYTES });
  app.useBodyParser('urlencoded', { limit: MOST_BODY_BYTES, extended: true });

  app.engine('hbs', app.get(PageService).engine);
  app.set('views', VIEWS_DIR).set('view engine', 'hbs').enable('view cache');
  app.get(ApiDocsService).describe(app);
}
