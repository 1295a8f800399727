import { Body, Controller, Get, HttpCode, Param, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { ApiMappingFile, mappingDto, type MappingDto, MappingInput } from './mapping.dto.js';
import { MappingService } from './mapping.service.js';
import { ResultStore } from './result.store.js';

@Controller('api/v1/submissions/:id/mappings')
@Allow('signed-in')
@ApiTags('Mapping')
export class MappingApiController {
  constructor(
    private readonly mapping: MappingService,
    private readonly results: ResultStore,
  ) {}

  @Post()
  @HttpCode(202)
  @ApiOperation({ summary: 'Map a staged trait with GEMMA, unless that is under way or done' })
  async start(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: MappingInput,
  ): Promise<MappingDto> {
    return mappingDto(await this.mapping.request(actor, id, body));
  }

  @Get(':runId')
  @ApiOperation({ summary: 'A mapping’s state, the samples left out, and the top markers' })
  async show(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('runId', IdPipe) runId: number,
  ): Promise<MappingDto> {
    const run = await this.mapping.get(actor, id, runId);
    return mappingDto(run, await this.results.outcome(run));
  }

  @Get(':runId/:file')
  @ApiOperation({ summary: 'A mapping’s results.assoc.txt or results.log.txt' })
  @ApiMappingFile()
  async download(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('runId', IdPipe) runId: number,
    @Param('file') file: string,
    @Res() response: Response,
  ): Promise<void> {
    await this.mapping.send(response, await this.mapping.get(actor, id, runId), file);
  }
}
