import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { FeatureParams, PopulationParams, ProvenanceQuery } from './provenance.dto.js';
import { type Provenance, ProvenanceService } from './provenance.service.js';

@Controller('api/v1/species/:species/populations/:population')
@Allow('signed-in')
@ApiTags('Promoted datasets')
export class ProvenanceApiController {
  constructor(private readonly provenance: ProvenanceService) {}

  @Get('phenotypes/:number/provenance')
  @ApiOperation({ summary: 'A phenotype’s values, and where each came from' })
  phenotype(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Param('number', IdPipe) number: number,
    @Query() query: ProvenanceQuery,
  ): Promise<Provenance> {
    return this.provenance.ofPhenotype(actor, address, number, query);
  }

  @Get(':kind/:dataset/:feature/provenance')
  @ApiOperation({ summary: 'A marker’s calls or a probe set’s values, and where each came from' })
  feature(
    @CurrentActor() actor: Actor,
    @Param() address: FeatureParams,
    @Query() query: ProvenanceQuery,
  ): Promise<Provenance> {
    return this.provenance.ofFeature(actor, address, query);
  }
}
