import { Get } from '@nestjs/common';
import { ApiExcludeEndpoint } from '@nestjs/swagger';
import { Refusal } from '../../refusal/index.js';
import { ReadApiController } from './read-api.decorator.js';

@ReadApiController()
export class UncoveredController {
  /** Not “No Results”, which a script would take for an empty analysis. */
  @Get('*rest')
  @ApiExcludeEndpoint()
  refuse(): never {
    throw new Refusal(
      'malformed',
      'Greenroom does not have this route of GeneNetwork’s API. See /api/docs for those that it has.',
    );
  }
}
