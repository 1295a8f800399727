import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PopulationParams } from '../../catalog/index.js';
import { type Actor, Allow, CurrentActor, IdPipe, type Paging, paging } from '../../web/index.js';
import { FeatureParams, ProvenanceQuery } from './provenance.dto.js';
import { CELLS_ON_A_PAGE, type Provenance, ProvenanceService } from './provenance.service.js';

function paged(provenance: Provenance, { page }: ProvenanceQuery): Provenance & Paging {
  return { ...provenance, ...paging({ size: CELLS_ON_A_PAGE, total: provenance.total }, page) };
}

@Controller('api/v1/species/:species/populations/:population')
@Allow('signed-in')
@ApiTags('Promoted datasets')
export class ProvenanceApiController {
  constructor(private readonly provenance: ProvenanceService) {}

  @Get('phenotypes/:number/provenance')
  @ApiOperation({ summary: 'A phenotype’s values, and where each came from' })
  async phenotype(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Param('number', IdPipe) number: number,
    @Query() query: ProvenanceQuery,
  ): Promise<Provenance & Paging> {
    return paged(await this.provenance.ofPhenotype(actor, address, number, query), query);
  }

  @Get(':kind/:dataset/:feature/provenance')
  @ApiOperation({ summary: 'A marker’s calls or a probe set’s values, and where each came from' })
  async feature(
    @CurrentActor() actor: Actor,
    @Param() address: FeatureParams,
    @Query() query: ProvenanceQuery,
  ): Promise<Provenance & Paging> {
    return paged(await this.provenance.ofFeature(actor, address, query), query);
  }
}
