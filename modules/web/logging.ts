import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DynamicModule } from '@nestjs/common';
import type { RequestHandler } from 'express';
import { LoggerModule } from 'nestjs-pino';
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { pinoHttp } from 'pino-http';
import type { Settings } from '../settings/index.js';

/** Drops the query, and masks each segment that is long enough to be the secret of a link. */
export function loggablePath(url: string): string {
  return url.replace(/\?.*/s, '').replace(/[^/]{20,}/g, '[hidden]');
}

/** A database error also carries the query's parameters, which may be hashes or unpublished data. */
function loggableError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { name, message, stack, code, cause } = error as NodeJS.ErrnoException;
  return { type: name, message, code, stack, cause: loggableError(cause) };
}

function createLogger(settings: Settings): Logger {
  return pino(
    {
      level: settings.env.GREENROOM_LOG_LEVEL,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: loggableError },
    },
    destination({ fd: process.stderr.fd, sync: true }),
  );
}

/** Sends Nest's `Logger` to standard error as JSON lines, which within a request carry its id. */
export function loggingModule(settings: Settings): DynamicModule {
  return LoggerModule.forRoot({
    pinoHttp: { logger: createLogger(settings) },
    useExisting: true,
    forRoutes: ['{*path}'],
  });
}

/** Gives each request an id, and logs a line when it ends. Headers and bodies are never logged. */
export function requestLogging(settings: Settings): RequestHandler {
  return pinoHttp({
    logger: createLogger(settings),
    genReqId: (_request, response) => {
      const id = randomUUID();
      response.setHeader('X-Request-Id', id);
      return id;
    },
    wrapSerializers: false,
    serializers: {
      req: ({ id, method, url = '' }: IncomingMessage) => ({ id, method, path: loggablePath(url) }),
      res: ({ statusCode }: ServerResponse) => ({ status: statusCode }),
      err: loggableError,
    },
  });
}
