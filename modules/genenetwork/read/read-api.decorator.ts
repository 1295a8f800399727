import { applyDecorators, Catch, Controller, UseFilters } from '@nestjs/common';
import { ApiDefaultResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Allow, objectOf, type Problem, ProblemFilter } from '../../web/index.js';

export const READ_API = 'api/v_pre1';

const TEXT = { type: 'string' };
const ERROR = objectOf({
  detail: TEXT,
  source: objectOf({ pointer: TEXT }),
  status: { type: 'integer' },
  title: TEXT,
});

/** GeneNetwork answers a request that it cannot meet with HTTP 200, and has the status in the body. */
@Catch()
class ReadErrorFilter extends ProblemFilter {
  protected override writeDocument(response: Response, found: Problem): void {
    const { status, title } = found.status === 404 ? { status: 204, title: 'No Results' } : found;
    // The R client knows an error only by exactly these keys, in this order.
    const error = { detail: found.detail, source: { pointer: response.req.path }, status, title };
    response
      .status(status < 500 ? 200 : status)
      .type('json')
      .json({ errors: [error] });
  }
}

/** Open to anyone, so its services take no actor: a curator gets only public data here too. */
export function ReadApiController(): ClassDecorator {
  return applyDecorators(
    Controller(READ_API),
    ApiTags('GeneNetwork’s read API'),
    Allow('anyone'),
    UseFilters(ReadErrorFilter),
    ApiDefaultResponse({
      description: 'A refusal, which comes with the HTTP status 200, or a fault',
      schema: objectOf({ errors: { type: 'array', items: ERROR } }),
    }),
  );
}
