import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { tidyText } from '../exports/index.js';
import { type Actor, Allow, CURATING_ROLES, CurrentActor, sendDownload } from '../web/index.js';
import { ExportQuery, PopulationBody, SamplesBody } from './catalog.dto.js';
import {
  type AddedSamples,
  CatalogService,
  type PopulationSummary,
  type SpeciesSummary,
} from './catalog.service.js';
import type { Member } from './records/samples.js';
import { PhenotypeService } from './traits/phenotype.service.js';

const POPULATIONS = ':species/populations';
const POPULATION = `${POPULATIONS}/:population`;

@ApiTags('Catalog')
@Controller('api/v1/species')
@Allow('signed-in')
export class CatalogApiController {
  constructor(
    private readonly catalog: CatalogService,
    private readonly phenotypes: PhenotypeService,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List the species' })
  async species(): Promise<{ species: SpeciesSummary[] }> {
    return { species: await this.catalog.listSpecies() };
  }

  @Get(POPULATIONS)
  @ApiOperation({ summary: "List a species' populations" })
  async populations(@Param('species') species: string): Promise<{ populations: PopulationSummary[] }> {
    return { populations: await this.catalog.populationsOfKnownSpecies(species) };
  }

  @Post(POPULATIONS)
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Add a population (curators)' })
  addPopulation(@Param('species') species: string, @Body() body: PopulationBody): Promise<PopulationSummary> {
    return this.catalog.addPopulation(species, body);
  }

  @Get(POPULATION)
  @ApiOperation({ summary: 'Get a population' })
  population(
    @Param('species') species: string,
    @Param('population') population: string,
  ): Promise<PopulationSummary> {
    return this.catalog.getPopulation({ species, population });
  }

  @Get(`${POPULATION}/samples`)
  @ApiOperation({ summary: "List a population's samples, in its order" })
  async samples(
    @Param('species') species: string,
    @Param('population') population: string,
  ): Promise<{ samples: Member[] }> {
    return { samples: await this.catalog.listSamples({ species, population }) };
  }

  @Post(`${POPULATION}/samples`)
  @Allow(CURATING_ROLES)
  @ApiOperation({
    summary: 'Add samples to a population, all or none (curators)',
    description:
      'Repeating a member changes nothing. A name that another population of the species has gives 409, ' +
      'unless the sample says `sameIndividual: true`.',
  })
  addSamples(
    @Param('species') species: string,
    @Param('population') population: string,
    @Body() { samples }: SamplesBody,
  ): Promise<AddedSamples> {
    return this.catalog.addSamples({ species, population }, samples);
  }

  @Get(`${POPULATION}/phenotypes/export`)
  @ApiOperation({ summary: "Export a population's promoted phenotypes" })
  @ApiProduces('text/tab-separated-values')
  async exportPhenotypes(
    @CurrentActor() actor: Actor,
    @Param('species') species: string,
    @Param('population') population: string,
    @Query() _query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const rows = await this.phenotypes.tidyRows(actor, { species, population });
    const file = {
      fileName: `${population}-phenotypes.tsv`,
      contentType: 'text/tab-separated-values; charset=utf-8',
    };
    await sendDownload(response, file, tidyText(rows, { withIds: true }));
  }
}
