import { applyDecorators, Catch, UseFilters } from '@nestjs/common';
import { ApiDefaultResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { objectOf, type Problem, ProblemFilter } from '../../web/index.js';

/** GeneNetwork's replies carry a shell's exit status. */
const SUCCESS = 0;
const FAILURE = 128;

export function genenetworkReply<Fields extends object>(fields: Fields): { status: 0 } & Fields {
  return { status: SUCCESS, ...fields };
}

/** Any refusal keeps its HTTP status, and has GeneNetwork's body. */
@Catch()
class GeneNetworkFilter extends ProblemFilter {
  protected override writeDocument(response: Response, { detail }: Problem): void {
    response.type('json').json({ status: FAILURE, error: detail });
  }
}

export function GeneNetworkApi(): ClassDecorator {
  const schema = objectOf({ status: { type: 'integer', enum: [FAILURE] }, error: { type: 'string' } });
  return applyDecorators(
    ApiTags('GeneNetwork'),
    UseFilters(GeneNetworkFilter),
    ApiDefaultResponse({ description: 'A refusal or a fault', schema }),
  );
}
