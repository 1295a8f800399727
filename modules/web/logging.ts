import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DynamicModule } from '@nestjs/common';
import type { Request, RequestHandler } from 'express';
import { LoggerModule } from 'nestjs-pino';
import { destination, type Level, type Logger, pino, stdTimeFunctions } from 'pino';
import { pinoHttp } from 'pino-http';
import type { Settings } from '../settings/index.js';

/** Nest announces every module and route that it sets up. */
const NEST_START_UP = /^(InstanceLoader|NestApplication|NestFactory|RouterExplorer|RoutesResolver)$/;
const ROUTINE_PATH = /^\/(assets|health|metrics)([/?]|$)/;

const logFields = new AsyncLocalStorage<object>();

/** Every line that `work` logs carries these fields. */
export function withLogFields<Result>(fields: object, work: () => Result): Result {
  return logFields.run(fields, work);
}

/** Drops the query, and masks each segment that is long enough to be the secret of a link. */
function loggablePath(url: string): string {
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
      mixin: () => ({ ...logFields.getStore() }),
      hooks: {
        logMethod(line, write, level) {
          const { context = '' } = Object(line[0]) as { context?: string };
          if (level !== this.levels.values.info || !NEST_START_UP.test(context)) write.apply(this, line);
        },
      },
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

function levelOf(request: IncomingMessage, { statusCode }: ServerResponse): Level {
  if (statusCode >= 500) return 'error';
  return statusCode < 400 && ROUTINE_PATH.test((request as Request).originalUrl) ? 'debug' : 'info';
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
    customLogLevel: levelOf,
    // The cause has a line of its own. The error that would be made up here has only this library's stack.
    customErrorObject: (_request, _response, _error, line: object) => ({ ...line, err: undefined }),
    wrapSerializers: false,
    serializers: {
      req: ({ id, method, url, ip }: Request) => ({ id, method, path: loggablePath(url), ip }),
      res: ({ statusCode }: ServerResponse) => ({ status: statusCode }),
      err: loggableError,
    },
  });
}
