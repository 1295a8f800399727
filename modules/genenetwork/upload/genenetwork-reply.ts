import { Catch } from '@nestjs/common';
import type { Response } from 'express';
import { type Problem, ProblemFilter } from '../../web/index.js';

/** GeneNetwork's replies carry a shell's exit status. */
const SUCCESS = 0;
const FAILURE = 128;

export function genenetworkReply<Fields extends object>(fields: Fields): { status: 0 } & Fields {
  return { status: SUCCESS, ...fields };
}

/** For `@UseFilters`: any refusal keeps its HTTP status, and has GeneNetwork's body. */
@Catch()
export class GeneNetworkFilter extends ProblemFilter {
  protected override writeDocument(response: Response, { detail }: Problem): void {
    response.type('json').json({ status: FAILURE, error: detail });
  }
}
