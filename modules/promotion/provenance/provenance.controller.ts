import { Controller, Get, Param, Query, Render } from '@nestjs/common';
import { PopulationParams } from '../../catalog/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { provenanceView } from './provenance-view.js';
import { FeatureParams, ProvenanceQuery } from './provenance.dto.js';
import { ProvenanceService } from './provenance.service.js';

@Controller('data/:species/:population')
@Allow('signed-in')
export class ProvenanceController {
  constructor(private readonly provenance: ProvenanceService) {}

  @Get('phenotypes/:number/provenance')
  @Render('promotion/provenance')
  async phenotype(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Param('number', IdPipe) number: number,
    @Query() query: ProvenanceQuery,
  ): Promise<object> {
    return provenanceView(await this.provenance.ofPhenotype(actor, address, number, query), query);
  }

  @Get(':kind/:dataset/:feature/provenance')
  @Render('promotion/provenance')
  async feature(
    @CurrentActor() actor: Actor,
    @Param() address: FeatureParams,
    @Query() query: ProvenanceQuery,
  ): Promise<object> {
    return provenanceView(await this.provenance.ofFeature(actor, address, query), query);
  }
}
