import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { IsIn, IsString, MaxLength } from 'class-validator';
import type { Response } from 'express';
import { type Actor, Allow, ApiMayStartJob, CURATING_ROLES, CurrentActor } from '../web/index.js';
import { type LookUp, type LookUpAnswer, LookUpHandler } from './look-up.handler.js';
import { type SourceName, SOURCES } from './sources/sources.js';

class LookUpBody implements LookUp {
  @ApiProperty({ enum: Object.keys(SOURCES) }) @IsIn(Object.keys(SOURCES)) source!: SourceName;

  @ApiProperty({ description: 'A PubMed id, a GEO platform’s accession or a scientific name' })
  @IsString()
  @MaxLength(255)
  term!: string;
}

@ApiTags('Catalog')
@Controller('api/v1/ncbi')
@Allow(CURATING_ROLES)
export class NcbiApiController {
  constructor(private readonly lookUps: LookUpHandler) {}

  @Post('look-ups')
  @ApiOperation({ summary: 'Look something up at NCBI (curators)' })
  @ApiMayStartJob('Ask again once the job has succeeded')
  async lookUp(
    @CurrentActor() actor: Actor,
    @Body() body: LookUpBody,
    @Res({ passthrough: true }) response: Response,
  ): Promise<LookUpAnswer> {
    const answer = await this.lookUps.answerOrStart(actor, body);
    response.status(answer.job ? 202 : 200);
    return answer;
  }
}
