import { applyDecorators, Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { DatasetParams, PopulationParams } from '../../catalog/index.js';
import { EXPORT_FORMATS } from '../../exports/index.js';
import { SubmissionService } from '../../submissions/index.js';
import { type Actor, Allow, ApiFile, CurrentActor, IdPipe } from '../../web/index.js';
import { ExportQuery, TraitExportQuery } from './export.dto.js';
import { ExportService, NOTES_HEADER } from './export.service.js';
import { PromotedSources } from './promoted-source.service.js';

const POPULATION = 'species/:species/populations/:population';

function ApiExport(summary: string, description?: string): MethodDecorator {
  const types = Object.values(EXPORT_FORMATS).map(({ contentType }) => contentType);
  return applyDecorators(
    ApiOperation({ summary, description }),
    ApiFile(types, { [NOTES_HEADER]: 'A JSON list of what the format left out or changed, if anything' }),
  );
}

@ApiTags('Exports')
@Controller('api/v1')
@Allow('signed-in')
export class ExportApiController {
  constructor(
    private readonly exports: ExportService,
    private readonly submissions: SubmissionService,
    private readonly promoted: PromotedSources,
  ) {}

  @Get('submissions/:id/export')
  @ApiExport('Export the staged data, with the fixes applied')
  async staged(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const submission = await this.submissions.visibleTo(actor, id);
    await this.exports.sendStaged(response, submission, query, { withAuthors: true });
  }

  @Get(`${POPULATION}/phenotypes/export`)
  @ApiExport("Export a population's promoted phenotypes")
  async phenotypes(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Query() query: TraitExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.exports.send(response, await this.promoted.phenotypes(actor, address, query.genotypes), query);
  }

  @Get(`${POPULATION}/genotypes/:dataset/export`)
  @ApiExport(
    'Export a promoted genotype dataset',
    'In the tidy format each row is a call: `trait` is the marker, and `value` is -1, 0 or 1 where the call is fully known.',
  )
  async genotypes(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.exports.send(response, await this.promoted.dataset(actor, 'genotypes', address), query);
  }

  @Get(`${POPULATION}/expression/:dataset/export`)
  @ApiExport('Export a promoted expression dataset')
  async expression(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() query: TraitExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.exports.send(
      response,
      await this.promoted.dataset(actor, 'expression', address, query.genotypes),
      query,
    );
  }

  @Get(`${POPULATION}/attributes/export`)
  @ApiExport(
    "Export a population's samples with their attributes",
    'The format is csv unless rqtl2 or sqlite is asked for.',
  )
  async attributes(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Query() { format = 'csv', part, layer }: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await this.exports.send(response, await this.promoted.samples(actor, address), { format, part, layer });
  }
}
