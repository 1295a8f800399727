import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { tidyText } from '../../exports/index.js';
import { type Actor, Allow, CurrentActor, sendDownload } from '../../web/index.js';
import { ExportQuery } from '../catalog.dto.js';
import { AttributeService, type AttributeTable } from './attribute.service.js';
import { DatasetParams, PopulationParams } from './dataset.dto.js';
import type { NamedDataset } from './dataset.js';
import { DatasetService } from './dataset.service.js';
import type { PromotedMatrix } from './promoted-matrix.js';

interface DatasetList {
  datasets: Omit<NamedDataset, 'key' | 'ownerId' | 'receiptId'>[];
}

function listOf(datasets: readonly NamedDataset[]): DatasetList {
  return { datasets: datasets.map(({ key, ownerId, receiptId, ...shown }) => shown) };
}

function sendTidy(response: Response, matrix: PromotedMatrix): Promise<void> {
  const file = {
    fileName: `${matrix.dataset.name}.tsv`,
    contentType: 'text/tab-separated-values; charset=utf-8',
  };
  return sendDownload(response, file, tidyText(matrix.tidyRows(), { withIds: true }));
}

@ApiTags('Promoted datasets')
@Controller('api/v1/species/:species/populations/:population')
@Allow('signed-in')
export class DatasetApiController {
  constructor(
    private readonly datasets: DatasetService,
    private readonly attributes: AttributeService,
  ) {}

  @Get('attributes')
  @ApiOperation({ summary: "Get the attributes of a population's samples" })
  attributeTable(@CurrentActor() actor: Actor, @Param() address: PopulationParams): Promise<AttributeTable> {
    return this.attributes.table(actor, address);
  }

  @Get('genotypes')
  @ApiOperation({ summary: "List a population's genotype datasets" })
  async genotypes(@CurrentActor() actor: Actor, @Param() address: PopulationParams): Promise<DatasetList> {
    return listOf(await this.datasets.list(actor, address, ['genotypes']));
  }

  @Get('genotypes/:dataset/export')
  @ApiOperation({
    summary: 'Export a promoted genotype dataset',
    description:
      'Each row is a call: `trait` is the marker, and `value` is -1, 0 or 1 where the call is fully known.',
  })
  @ApiProduces('text/tab-separated-values')
  async exportGenotypes(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() _query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendTidy(response, await this.datasets.open(actor, 'genotypes', address));
  }

  @Get('expression')
  @ApiOperation({ summary: "List a population's expression datasets" })
  async expression(@CurrentActor() actor: Actor, @Param() address: PopulationParams): Promise<DatasetList> {
    return listOf(await this.datasets.list(actor, address, ['expression']));
  }

  @Get('expression/:dataset/export')
  @ApiOperation({ summary: 'Export a promoted expression dataset' })
  @ApiProduces('text/tab-separated-values')
  async exportExpression(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() _query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    await sendTidy(response, await this.datasets.open(actor, 'expression', address));
  }
}
