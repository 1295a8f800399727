import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Reference } from '../../staging/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { NameService } from './name.service.js';
import { NamesQuery } from './tools.dto.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Issues and fixes')
export class NameApiController {
  constructor(private readonly finder: NameService) {}

  @Get('names')
  @ApiOperation({ summary: 'Up to 20 traits, markers or samples, as a fix would name them' })
  async names(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: NamesQuery,
  ): Promise<{ names: Reference[] }> {
    return { names: await this.finder.names(actor, id, query) };
  }

  @Get('fields')
  @ApiOperation({ summary: 'Up to 20 fields of their metadata' })
  async fields(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: NamesQuery,
  ): Promise<{ fields: string[] }> {
    return { fields: await this.finder.fields(actor, id, query) };
  }
}
