import { Body, Controller, Get, HttpStatus, Param, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { NcbiService } from '../../ncbi/index.js';
import {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  flash,
  IdPipe,
  pager,
  submitForm,
} from '../../web/index.js';
import { PUBLICATIONS_PER_PAGE, PublicationService } from './publication.service.js';
import { CATALOG, changesIn, factsOf, type FormBody, formModel } from './record-form.js';
import { PUBLICATION_FIELDS } from './record-types.js';
import { pageLink } from './record-view.js';
import { ListQuery } from './registry.dto.js';

const PUBLICATIONS = { label: 'Publications', href: '/catalog/publications' };

@Controller(PUBLICATIONS.href.slice(1))
@Allow(CURATING_ROLES)
export class PublicationPageController {
  constructor(
    private readonly publications: PublicationService,
    private readonly ncbi: NcbiService,
  ) {}

  @Get()
  @Allow('signed-in')
  @Render('catalog/publications')
  async list(@CurrentActor() actor: Actor, @Query() query: ListQuery): Promise<object> {
    const found = await this.publications.list(actor, query);
    const paging = { page: query.page ?? 1, size: PUBLICATIONS_PER_PAGE, total: found.total };
    return {
      title: 'Publications',
      mayEdit: curates(actor),
      ...found,
      pager: pager(paging, pageLink(query)),
    };
  }

  @Get('new')
  @Render('catalog/form')
  addForm(@CurrentActor() actor: Actor): Promise<object> {
    return this.model(actor);
  }

  @Post('new')
  add(@CurrentActor() actor: Actor, @Res() response: Response, @Body() body?: FormBody): Promise<void> {
    return this.save(actor, undefined, response, body);
  }

  @Get(':id')
  @Allow('signed-in')
  @Render('catalog/record')
  async show(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    const publication = await this.publications.get(actor, id);
    return {
      title: publication.title ?? `PubMed ${publication.pubMedId}`,
      type: publication.pubMedId === null ? 'unpublished work' : 'publication',
      crumbs: [CATALOG, PUBLICATIONS],
      path: `${PUBLICATIONS.href}/${id}`,
      facts: factsOf(
        PUBLICATION_FIELDS.filter(({ name }) => name !== 'title'),
        publication,
      ),
      mayEdit: curates(actor),
    };
  }

  @Get(':id/edit')
  @Render('catalog/form')
  editForm(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return this.model(actor, id);
  }

  @Post(':id/edit')
  edit(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
    @Body() body?: FormBody,
  ): Promise<void> {
    return this.save(actor, id, response, body);
  }

  private save(actor: Actor, id: number | undefined, response: Response, body?: FormBody): Promise<void> {
    const action = async (): Promise<void> => {
      const saved = await this.publications.save(actor, id, changesIn(body), { wary: !body?.distinct });
      const pending = this.ncbi.isOn && saved.title === null ? ' PubMed is being asked for its details.' : '';
      flash(response, `The publication is saved.${pending}`);
      response.redirect(HttpStatus.SEE_OTHER, `${PUBLICATIONS.href}/${saved.id}`);
    };
    return submitForm(response, action, 'catalog/form', () => this.model(actor, id, body));
  }

  private async model(actor: Actor, id?: number, posted?: FormBody): Promise<object> {
    return formModel({
      title: id === undefined ? 'New publication' : `Edit publication ${id}`,
      crumbs: [CATALOG, PUBLICATIONS],
      fields: PUBLICATION_FIELDS,
      lookUp: this.ncbi.isOn && { field: 'pubMedId', source: 'pubmed' },
      record: id === undefined ? undefined : await this.publications.get(actor, id),
      posted,
    });
  }
}
