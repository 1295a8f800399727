import { Controller, Get, type OnModuleInit, Param, Query, Render } from '@nestjs/common';
import { type Actor, Allow, curates, CurrentActor, IdPipe, Navigation } from '../web/index.js';
import { TraitListQuery } from './catalog.dto.js';
import { OverviewService } from './overview.service.js';
import { PopulationSections } from './population-sections.service.js';
import { dataPath } from './traits/identifier.js';
import { PhenotypeService } from './traits/phenotype.service.js';
import { traitListView, traitView } from './traits/trait-views.js';

/** The pages of promoted data. */
@Controller('data')
@Allow('signed-in')
export class DataController implements OnModuleInit {
  constructor(
    private readonly overviews: OverviewService,
    private readonly phenotypes: PhenotypeService,
    private readonly sections: PopulationSections,
    private readonly navigation: Navigation,
  ) {}

  onModuleInit(): void {
    this.navigation.add({ label: 'Data', href: '/data', alsoAt: ['/search'], order: 50 });
  }

  @Get()
  @Render('catalog/overview')
  async overview(@CurrentActor() actor: Actor): Promise<object> {
    const all = await this.overviews.overview(actor);
    return {
      title: 'Promoted data',
      populated: all.filter(({ populations }) => populations.length > 0),
    };
  }

  @Get(':species/:population')
  @Render('catalog/population')
  async population(
    @CurrentActor() actor: Actor,
    @Param('species') species: string,
    @Param('population') population: string,
    @Query() { q = '', ...paging }: TraitListQuery,
  ): Promise<object> {
    const list = await this.phenotypes.list(actor, { species, population }, q, paging);
    return {
      title: `${list.population.name} data`,
      sections: await this.sections.models(actor, { species, population }),
      ...traitListView(list, dataPath(species, population), q),
    };
  }

  @Get(':species/:population/phenotypes/:number')
  @Render('catalog/trait')
  async trait(
    @CurrentActor() actor: Actor,
    @Param('species') species: string,
    @Param('population') population: string,
    @Param('number', IdPipe) number: number,
    @Query('page') page: unknown,
  ): Promise<object> {
    const detail = await this.phenotypes.get(actor, { species, population }, number);
    return {
      title: `${detail.trait.name} in ${detail.population.name}`,
      seesSubmission: curates(actor) || actor.id === detail.receipt.ownerId,
      ...traitView(detail, Number(page)),
    };
  }
}
