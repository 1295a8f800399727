import { Controller, Get, type OnModuleInit, Param, Query, Render } from '@nestjs/common';
import { type Actor, Allow, CurrentActor } from '../../web/index.js';
import { TraitListQuery } from '../catalog.dto.js';
import { PopulationSections } from '../population-sections.service.js';
import { AttributeService } from './attribute.service.js';
import { attributesPath, attributesView, datasetView, featureView } from './dataset-views.js';
import { DatasetParams, FeatureParams, PopulationParams } from './dataset.dto.js';
import { DatasetService } from './dataset.service.js';

@Controller('data/:species/:population')
@Allow('signed-in')
export class DatasetPagesController implements OnModuleInit {
  constructor(
    private readonly datasets: DatasetService,
    private readonly attributes: AttributeService,
    private readonly sections: PopulationSections,
  ) {}

  onModuleInit(): void {
    this.sections.add({
      partial: 'catalog/datasets',
      model: async (actor, address) => ({
        datasets: await this.datasets.list(actor, address),
        attributes: (await this.attributes.names(actor, address)).map(({ name }) => name),
        attributesPath: attributesPath(address),
      }),
    });
  }

  @Get('attributes')
  @Render('catalog/attributes')
  async attributeTable(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationParams,
    @Query('page') page: unknown,
  ): Promise<object> {
    return attributesView(address, await this.attributes.table(actor, address), Number(page));
  }

  @Get('genotypes/:dataset')
  @Render('catalog/dataset')
  async genotypes(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() { q = '', ...paging }: TraitListQuery,
  ): Promise<object> {
    const matrix = await this.datasets.open(actor, 'genotypes', address);
    const genotypes = await this.datasets.genotypeFacts(matrix.dataset);
    return datasetView(actor, address, matrix, {
      ...(await matrix.matching(q).page(paging)),
      search: q,
      genotypes,
    });
  }

  @Get('expression/:dataset')
  @Render('catalog/dataset')
  async expression(
    @CurrentActor() actor: Actor,
    @Param() address: DatasetParams,
    @Query() { q = '', ...paging }: TraitListQuery,
  ): Promise<object> {
    const matrix = await this.datasets.open(actor, 'expression', address);
    return datasetView(actor, address, matrix, { ...(await matrix.matching(q).page(paging)), search: q });
  }

  @Get('genotypes/:dataset/:feature')
  @Render('catalog/feature')
  async marker(
    @CurrentActor() actor: Actor,
    @Param() address: FeatureParams,
    @Query('page') page: unknown,
  ): Promise<object> {
    return featureView(
      actor,
      address,
      await this.datasets.feature(actor, 'genotypes', address, address.feature),
      Number(page),
    );
  }

  @Get('expression/:dataset/:feature')
  @Render('catalog/feature')
  async probeSet(
    @CurrentActor() actor: Actor,
    @Param() address: FeatureParams,
    @Query('page') page: unknown,
  ): Promise<object> {
    return featureView(
      actor,
      address,
      await this.datasets.feature(actor, 'expression', address, address.feature),
      Number(page),
    );
  }
}
