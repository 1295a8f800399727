import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  type Actor,
  Allow,
  CURATING_ROLES,
  CurrentActor,
  IdPipe,
  type Paging,
  paging,
} from '../../web/index.js';
import type { Publication } from '../records/publication.entity.js';
import { PUBLICATIONS_PER_PAGE, PublicationService } from './publication.service.js';
import { PUBLICATION_FIELDS } from './record-types.js';
import { ApiFields, ListQuery } from './registry.dto.js';

@ApiTags('Catalog')
@Controller('api/v1/publications')
@Allow('signed-in')
export class PublicationApiController {
  constructor(private readonly publications: PublicationService) {}

  @Get()
  @ApiOperation({ summary: `List or search the publications, ${PUBLICATIONS_PER_PAGE} to a page` })
  async list(
    @CurrentActor() actor: Actor,
    @Query() query: ListQuery,
  ): Promise<{ publications: Publication[] } & Paging> {
    const { publications, total } = await this.publications.list(actor, query);
    return { publications, ...paging({ size: PUBLICATIONS_PER_PAGE, total }, query.page) };
  }

  @Post()
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Add a publication (curators)', description: 'It needs a PubMed id or a title.' })
  @ApiFields(PUBLICATION_FIELDS)
  add(@CurrentActor() actor: Actor, @Body() body?: object): Promise<Publication> {
    return this.publications.save(actor, undefined, body);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Get a publication' })
  get(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<Publication> {
    return this.publications.get(actor, id);
  }

  @Patch(':id')
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Edit a publication (curators)', description: 'Null empties a field.' })
  @ApiFields(PUBLICATION_FIELDS)
  edit(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body?: object,
  ): Promise<Publication> {
    return this.publications.save(actor, id, body);
  }
}
