import { Body, Controller, Get, HttpStatus, Param, Post, Query, Render, Res } from '@nestjs/common';
import { IsIn, IsOptional, IsString } from 'class-validator';
import type { Response } from 'express';
import {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  flash,
  pager,
  submitForm,
} from '../../web/index.js';
import { counted, quoted } from '../../words/index.js';
import { CatalogService } from '../catalog.service.js';
import type { PopulationAddress } from '../locate.js';
import { PopulationSections } from '../population-sections.service.js';
import { dataPath } from '../traits/identifier.js';
import { readField } from './fields.js';
import { changesIn, type FormBody, formModel } from './record-form.js';
import { crumbsTo, pageLink, recordPath, recordView } from './record-view.js';
import { POPULATION } from './record-types.js';
import { RecordService } from './record.service.js';
import { ListQuery } from './registry.dto.js';
import { readSampleChange, readSampleLines, SAMPLE_FIELDS } from './sample-forms.js';
import { type SampleAddress, SampleService } from './sample.service.js';

const PAGE_SIZE = 50;

class SamplesForm {
  @IsString() lines!: string;
  /** The answer to a name that another population has. */
  @IsOptional() @IsIn(['same', 'prefix']) clash?: string;
  @IsOptional() @IsString() prefix?: string;
  @IsOptional() @IsString() distinct?: string;
}

/** A population's page, and the forms for its samples. */
@Controller('catalog/species/:species/populations/:population')
@Allow(CURATING_ROLES)
export class SamplePageController {
  constructor(
    private readonly records: RecordService,
    private readonly catalog: CatalogService,
    private readonly samples: SampleService,
    private readonly sections: PopulationSections,
  ) {}

  @Get()
  @Allow('signed-in')
  @Render('catalog/members')
  async members(
    @CurrentActor() actor: Actor,
    @Param() address: PopulationAddress,
    @Query() query: ListQuery,
  ): Promise<object> {
    const { total, samples } = await this.samples.list(address, query, PAGE_SIZE);
    const record = await this.records.get(POPULATION, address);
    return {
      ...recordView(POPULATION, address, record, curates(actor)),
      dataPath: dataPath(address.species, address.population),
      sections: await this.sections.models(actor, address),
      total,
      samples: samples.map((sample) => ({
        ...sample,
        alsoIn: sample.populations.filter((name) => name !== record.name),
      })),
      pager: pager({ page: query.page ?? 1, size: PAGE_SIZE, total }, pageLink(query)),
    };
  }

  @Get('new-samples')
  @Render('catalog/new-samples')
  async form(@Param() address: PopulationAddress): Promise<object> {
    const { name } = await this.records.get(POPULATION, address);
    return {
      title: `Add samples to ${name}`,
      crumbs: crumbsTo(POPULATION, address),
      form: { prefix: `${name}_` },
    };
  }

  @Post('new-samples')
  add(
    @Param() address: PopulationAddress,
    @Body() form: SamplesForm,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const samples = readSampleLines(form.lines).map((sample) => ({
        ...sample,
        sameIndividual: form.clash === 'same',
      }));
      const prefix =
        form.clash === 'prefix'
          ? String(readField({ name: 'prefix', label: 'The prefix', required: true }, form.prefix))
          : undefined;
      const { created, joined, alreadyMembers } = await this.catalog.addSamples(address, samples, {
        prefix,
        wary: !form.distinct,
      });
      const repeated =
        alreadyMembers > 0 ? ` The population already had ${alreadyMembers} of those listed.` : '';
      flash(response, `Added ${counted(created + joined, 'sample')}.${repeated}`);
      response.redirect(HttpStatus.SEE_OTHER, recordPath(POPULATION, address));
    };
    return submitForm(response, action, 'catalog/new-samples', async () => ({
      ...(await this.form(address)),
      form,
    }));
  }

  @Get('samples/:sample/edit')
  @Render('catalog/form')
  editForm(@Param() address: SampleAddress): Promise<object> {
    return this.editModel(address);
  }

  @Post('samples/:sample/edit')
  edit(@Param() address: SampleAddress, @Res() response: Response, @Body() body?: FormBody): Promise<void> {
    const action = async (): Promise<void> => {
      const { name } = await this.samples.edit(address, readSampleChange(changesIn(body)));
      flash(response, `The sample ${quoted(name)} is saved.`);
      response.redirect(HttpStatus.SEE_OTHER, recordPath(POPULATION, address));
    };
    return submitForm(response, action, 'catalog/form', () => this.editModel(address, body));
  }

  private async editModel(address: SampleAddress, posted?: FormBody): Promise<object> {
    const sample = await this.samples.get(address);
    return formModel({
      title: `Edit the sample ${sample.name}`,
      crumbs: crumbsTo(POPULATION, address),
      fields: SAMPLE_FIELDS,
      record: { ...sample, aliases: sample.aliases.join(', ') },
      posted,
    });
  }
}
