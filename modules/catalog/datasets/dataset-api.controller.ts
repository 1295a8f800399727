import { Controller, Get, Param } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor } from '../../web/index.js';
import { AttributeService, type AttributeTable } from './attribute.service.js';
import { datasetList, type DatasetList, PopulationParams } from './dataset.dto.js';
import { DatasetService } from './dataset.service.js';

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
    return datasetList(await this.datasets.list(actor, address, ['genotypes']));
  }

  @Get('expression')
  @ApiOperation({ summary: "List a population's expression datasets" })
  async expression(@CurrentActor() actor: Actor, @Param() address: PopulationParams): Promise<DatasetList> {
    return datasetList(await this.datasets.list(actor, address, ['expression']));
  }
}
