import { Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiMappingFile } from '../../mapping/index.js';
import { type Actor, Allow, CurrentActor } from '../../web/index.js';
import { GeneNetworkApi } from '../upload/index.js';
import { GemmaFileQuery, GemmaQuery, type GemmaReply } from './gemma.dto.js';
import { GemmaService } from './gemma.service.js';

@Controller('api/gemma/lmm2')
@Allow('signed-in')
@GeneNetworkApi()
export class GemmaController {
  constructor(private readonly gemma: GemmaService) {}

  @Get(':token')
  @ApiOperation({ summary: 'Map a trait of an upload with GEMMA, unless that is under way or done' })
  follow(
    @CurrentActor() actor: Actor,
    @Param('token') token: string,
    @Query() query: GemmaQuery,
  ): Promise<GemmaReply> {
    return this.gemma.start(actor, token, query);
  }

  @Post(':token')
  @HttpCode(200)
  @ApiOperation({ summary: 'The same as GET, with the options in the query too' })
  start(
    @CurrentActor() actor: Actor,
    @Param('token') token: string,
    @Query() query: GemmaQuery,
  ): Promise<GemmaReply> {
    return this.gemma.start(actor, token, query);
  }

  @Get('loco/:token/:file')
  @ApiOperation({ summary: 'results.assoc.txt or results.log.txt of the run with these options' })
  @ApiMappingFile()
  download(
    @CurrentActor() actor: Actor,
    @Param('token') token: string,
    @Param('file') file: string,
    @Query() query: GemmaFileQuery,
    @Res() response: Response,
  ): Promise<void> {
    return this.gemma.send(response, actor, token, file, query);
  }
}
