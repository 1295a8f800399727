import { Controller, Get, type OnModuleInit, Param, Query, Render } from '@nestjs/common';
import { type Actor, Allow, CurrentActor, RouteWord } from '../../web/index.js';
import { TraitListQuery } from '../catalog.dto.js';
import { PopulationSections } from '../population-sections.service.js';
import { AttributeService } from './attribute.service.js';
import { attributesPath, attributesView, datasetView, featureView } from './dataset-views.js';
import { DatasetParams, FeatureParams, PopulationParams } from './dataset.dto.js';
import { NAMED_KINDS, type NamedKind } from './dataset.js';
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

  @Get(NAMED_KINDS.map((kind) => `${kind}/:dataset`))
  @Render('catalog/dataset')
  async dataset(
    @CurrentActor() actor: Actor,
    @RouteWord(NAMED_KINDS) kind: NamedKind,
    @Param() address: DatasetParams,
    @Query() { q = '', ...paging }: TraitListQuery,
  ): Promise<object> {
    const matrix = await this.datasets.open(actor, kind, address);
    return datasetView(actor, address, matrix, {
      ...(await matrix.matching(q).page(paging)),
      search: q,
      genotypes: kind === 'genotypes' ? await this.datasets.genotypeFacts(matrix.dataset) : undefined,
    });
  }

  @Get(NAMED_KINDS.map((kind) => `${kind}/:dataset/:feature`))
  @Render('catalog/feature')
  async feature(
    @CurrentActor() actor: Actor,
    @RouteWord(NAMED_KINDS) kind: NamedKind,
    @Param() address: FeatureParams,
    @Query('page') page: unknown,
  ): Promise<object> {
    const feature = await this.datasets.feature(actor, kind, address, address.feature);
    return featureView(actor, address, feature, Number(page));
  }
}
