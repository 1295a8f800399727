import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Allow, CURATING_ROLES, paging, type Paging } from '../web/index.js';
import { SampleChange, SamplesBody } from './catalog.dto.js';
import { type AddedSamples, CatalogService } from './catalog.service.js';
import type { Chromosome } from './records/assembly.entity.js';
import { ChromosomeService } from './registry/chromosome.service.js';
import { ChromosomesBody, ListQuery } from './registry/registry.dto.js';
import { type ListedSample, SampleService } from './registry/sample.service.js';

const POPULATION = ':species/populations/:population';
const CHROMOSOMES = ':species/assemblies/:assembly/chromosomes';
const SAMPLES_PER_PAGE = 1000;

@ApiTags('Catalog')
@Controller('api/v1/species')
@Allow('signed-in')
export class CatalogApiController {
  constructor(
    private readonly catalog: CatalogService,
    private readonly samples: SampleService,
    private readonly chromosomes: ChromosomeService,
  ) {}

  @Get(`${POPULATION}/samples`)
  @ApiOperation({
    summary: `List or search a population's samples in its order, ${SAMPLES_PER_PAGE} to a page`,
  })
  async listSamples(
    @Param('species') species: string,
    @Param('population') population: string,
    @Query() query: ListQuery,
  ): Promise<{ samples: ListedSample[] } & Paging> {
    const { samples, total } = await this.samples.list({ species, population }, query, SAMPLES_PER_PAGE);
    return { samples, ...paging({ size: SAMPLES_PER_PAGE, total }, query.page) };
  }

  @Post(`${POPULATION}/samples`)
  @Allow(CURATING_ROLES)
  @ApiOperation({
    summary: 'Add samples to a population, all or none (curators)',
    description:
      'Repeating a member changes nothing. A name that another population of the species has gives 409, ' +
      'unless the sample says `sameIndividual: true` or a `prefix` sets it apart.',
  })
  addSamples(
    @Param('species') species: string,
    @Param('population') population: string,
    @Body() { samples, prefix }: SamplesBody,
  ): Promise<AddedSamples> {
    return this.catalog.addSamples({ species, population }, samples, { prefix });
  }

  @Patch(`${POPULATION}/samples/:sample`)
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Edit a sample, in all its populations (curators)' })
  editSample(
    @Param('species') species: string,
    @Param('population') population: string,
    @Param('sample') sample: string,
    @Body() change: SampleChange,
  ): Promise<ListedSample> {
    return this.samples.edit({ species, population, sample }, change);
  }

  @Get(CHROMOSOMES)
  @ApiOperation({ summary: "List an assembly's chromosomes, with their lengths in base pairs" })
  async listChromosomes(
    @Param('species') species: string,
    @Param('assembly') assembly: string,
  ): Promise<{ chromosomes: Pick<Chromosome, 'name' | 'length'>[] }> {
    return { chromosomes: await this.chromosomes.list({ species, assembly }) };
  }

  @Post(CHROMOSOMES)
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: 'Load chromosomes from a chrom.sizes file, all or none (curators)' })
  loadChromosomes(
    @Param('species') species: string,
    @Param('assembly') assembly: string,
    @Body() body: ChromosomesBody,
  ): Promise<{ added: number; updated: number }> {
    return this.chromosomes.load({ species, assembly }, body);
  }
}
