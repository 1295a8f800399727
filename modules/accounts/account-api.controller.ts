import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor } from '../web/index.js';
import { ActorDto } from './accounts.dto.js';

@Controller('api/v1')
@ApiTags('Account')
export class AccountApiController {
  @Get('me')
  @Allow('signed-in')
  @ApiOperation({ summary: 'The person whom the token stands for' })
  @ApiOkResponse({ type: ActorDto })
  me(@CurrentActor() actor: Actor): Actor {
    return actor;
  }
}
