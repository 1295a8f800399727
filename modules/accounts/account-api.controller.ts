import { Controller, Get } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor } from '../web/index.js';

@Controller('api/v1')
@ApiTags('Account')
export class AccountApiController {
  @Get('me')
  @Allow('signed-in')
  @ApiOperation({ summary: 'The person whom the token stands for' })
  me(@CurrentActor() actor: Actor): Actor {
    return actor;
  }
}
