import {
  Body,
  Controller,
  Get,
  HttpStatus,
  type OnModuleInit,
  Param,
  Post,
  Query,
  Redirect,
  Render,
  Res,
} from '@nestjs/common';
import type { Response } from 'express';
import {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  flash,
  Navigation,
  pager,
  submitForm,
} from '../../web/index.js';
import { counted } from '../../words/index.js';
import { ChromosomeService } from './chromosome.service.js';
import { fieldOfRank, RANKS } from './classification.js';
import { CatalogCompletion } from './completion.handler.js';
import { CATALOG } from './record-form.js';
import type { RecordAddress } from './record-store.js';
import {
  ASSEMBLY,
  PLATFORM,
  type RecordType,
  SPECIES,
  SPECIES_RECORD_TYPES,
  TISSUE,
} from './record-types.js';
import { pageLink, recordPath, recordView } from './record-view.js';
import { RecordService } from './record.service.js';
import { ChromosomesBody, ListQuery, SpeciesQuery } from './registry.dto.js';

const CHROMOSOMES_PER_PAGE = 100;

/** The catalog as a hierarchy, from the list of species down. */
@Controller('catalog')
@Allow('signed-in')
export class CatalogPageController implements OnModuleInit {
  constructor(
    private readonly records: RecordService,
    private readonly chromosomes: ChromosomeService,
    private readonly completion: CatalogCompletion,
    private readonly navigation: Navigation,
  ) {}

  onModuleInit(): void {
    this.navigation.add({ ...CATALOG, alsoAt: ['/categories'], order: 52 });
  }

  @Get()
  @Render('catalog/species-list')
  async list(@CurrentActor() actor: Actor, @Query() query: SpeciesQuery): Promise<object> {
    const names = new Map((await this.records.choices()).map((each) => [each.name, each.names]));
    const found = await this.records.list(SPECIES, {}, query);
    return {
      title: 'Catalog',
      mayEdit: curates(actor),
      gaps: curates(actor) ? await this.completion.countGaps() : 0,
      ranks: RANKS,
      species: found.map((each) => ({
        ...each,
        path: recordPath(SPECIES, { species: each.name }),
        names: names.get(each.name),
      })),
    };
  }

  @Post('complete')
  @Allow(CURATING_ROLES)
  @Redirect(undefined, HttpStatus.SEE_OTHER)
  async complete(@CurrentActor() actor: Actor): Promise<object> {
    return { url: `/jobs/${(await this.completion.start(actor.id)).id}` };
  }

  @Get('species/:species')
  @Render('catalog/species')
  async species(@CurrentActor() actor: Actor, @Param() address: RecordAddress): Promise<object> {
    const record = await this.records.get(SPECIES, address);
    const lists = SPECIES_RECORD_TYPES.map(async (type) => ({
      type: type.type,
      plural: type.plural,
      records: (await this.records.list(type, address)).map((each) => ({
        name: each.name,
        about: each.fullName ?? each.title,
        path: recordPath(type, { ...address, [type.type]: each.name }),
      })),
    }));
    const ownFields = SPECIES.fields.filter(({ group }) => !group);
    return {
      ...recordView(SPECIES, address, record, curates(actor), ownFields),
      lineage: RANKS.map((rank) => ({ rank, name: record[fieldOfRank(rank)] })).filter(({ name }) => name),
      lists: await Promise.all(lists),
    };
  }

  @Get('species/:species/platforms/:platform')
  @Render('catalog/record')
  platform(@CurrentActor() actor: Actor, @Param() address: RecordAddress): Promise<object> {
    return this.view(actor, PLATFORM, address);
  }

  @Get('species/:species/tissues/:tissue')
  @Render('catalog/record')
  tissue(@CurrentActor() actor: Actor, @Param() address: RecordAddress): Promise<object> {
    return this.view(actor, TISSUE, address);
  }

  @Get('species/:species/assemblies/:assembly')
  @Render('catalog/assembly')
  async assembly(
    @CurrentActor() actor: Actor,
    @Param() address: RecordAddress,
    @Query() { page = 1 }: ListQuery,
  ): Promise<object> {
    const all = await this.chromosomes.list(address);
    const paging = pager({ page, size: CHROMOSOMES_PER_PAGE, total: all.length }, pageLink({}));
    return {
      ...(await this.view(actor, ASSEMBLY, address)),
      chromosomes: all.slice(paging.offset, paging.to),
      pager: paging,
      scripts: ['catalog'],
    };
  }

  @Post('species/:species/assemblies/:assembly')
  @Allow(CURATING_ROLES)
  loadChromosomes(
    @CurrentActor() actor: Actor,
    @Param() address: RecordAddress,
    @Body() form: ChromosomesBody,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const { added, updated } = await this.chromosomes.load(address, form);
      const lengths = updated > 0 ? ` Set the length of ${counted(updated, 'other')}.` : '';
      flash(response, `Added ${counted(added, 'chromosome')}.${lengths}`);
      response.redirect(HttpStatus.SEE_OTHER, recordPath(ASSEMBLY, address));
    };
    return submitForm(response, action, 'catalog/assembly', async () => ({
      ...(await this.assembly(actor, address, {})),
      form,
    }));
  }

  private async view(actor: Actor, type: RecordType, address: RecordAddress): Promise<object> {
    return recordView(type, address, await this.records.get(type, address), curates(actor));
  }
}
