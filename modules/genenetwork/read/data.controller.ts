import { Get, Param, Query, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { ApiFile } from '../../web/index.js';
import { GenotypeFiles } from './genotype-files.service.js';
import { ReadApiController } from './read-api.decorator.js';
import { LimitQuery, Scope, TraitsQuery } from './read.dto.js';
import type { GnGenotypeFiles, GnPhenotype, GnTrait, GnValue } from './records.dto.js';
import { send } from './reply.js';
import { SampleData } from './sample-data.service.js';
import { Traits } from './traits.service.js';

/** The list is streamed, so it has no return type. */
function ApiTraitList(): MethodDecorator {
  const fieldsOf = (names: string, type: string): object =>
    Object.fromEntries(names.split(' ').map((name) => [name, { type }]));
  const properties = {
    ...fieldsOf('Id Mb Mean PubMedID', 'number'),
    ...fieldsOf('Name Marker_Name Symbol Aliases Description Chr Sequence Source Authors Year', 'string'),
  };
  const items = {
    anyOf: [{ type: 'object', properties, required: ['Id'] }, { type: 'number' }, { type: 'string' }],
  };
  return ApiOkResponse({
    description: 'The traits, or only their ids or names',
    content: {
      'application/json': { schema: { type: 'array', items } },
      'text/csv': { schema: { type: 'string', format: 'binary' } },
    },
  });
}

@ReadApiController()
export class DataController {
  constructor(
    private readonly traits: Traits,
    private readonly sampleData: SampleData,
    private readonly genotypes: GenotypeFiles,
  ) {}

  @Get('dataset/:group/:trait')
  @ApiOperation({ summary: "Get a phenotype's description and publication", security: [] })
  phenotype(
    @Param('group') group: string,
    @Param('trait') trait: string,
    @Query() scope: Scope,
  ): Promise<GnPhenotype> {
    return this.traits.phenotype(group, trait, scope);
  }

  @Get('traits/:dataset')
  @ApiOperation({ summary: "List a dataset's traits, as .json or .csv", security: [] })
  @ApiTraitList()
  async list(
    @Param('dataset') file: string,
    @Query() query: TraitsQuery,
    @Res() response: Response,
  ): Promise<void> {
    await send(response, await this.traits.list(file, query));
  }

  @Get(['trait/:dataset/:trait', 'trait_info/:dataset/:trait'])
  @ApiOperation({ summary: 'Get a probe set or phenotype', security: [] })
  trait(
    @Param('dataset') dataset: string,
    @Param('trait') trait: string,
    @Query() scope: Scope,
  ): Promise<GnTrait> {
    return this.traits.info(dataset, trait, scope);
  }

  @Get('sample_data/:dataset')
  @ApiOperation({ summary: "Download a dataset's values, with a row for each sample", security: [] })
  @ApiFile(['text/csv'])
  async table(
    @Param('dataset') file: string,
    @Query() scope: Scope,
    @Res() response: Response,
  ): Promise<void> {
    await send(response, await this.sampleData.table(file, scope));
  }

  @Get('sample_data/:dataset/:trait')
  @ApiOperation({ summary: "Get a trait's values", security: [] })
  values(
    @Param('dataset') dataset: string,
    @Param('trait') trait: string,
    @Query() scope: Scope,
  ): Promise<GnValue[]> {
    return this.sampleData.ofTrait(dataset, trait, scope);
  }

  @Get('genotypes/view/:group')
  @ApiOperation({ summary: "List a population's genotype files", security: [] })
  view(@Param('group') group: string, @Query() scope: Scope): Promise<GnGenotypeFiles> {
    return this.genotypes.view(group, scope);
  }

  @Get('genotypes/:group')
  @ApiOperation({ summary: "Download a population's genotypes, as .geno, .csv or .bimbam", security: [] })
  @ApiFile(['text/plain', 'application/zip'])
  async genotypeFile(
    @Param('group') file: string,
    @Query() query: LimitQuery,
    @Res() response: Response,
  ): Promise<void> {
    await send(response, await this.genotypes.file(file, query));
  }

  @Get('genotypes/:format/:group')
  @ApiOperation({ summary: "Download a population's genotypes as geno, csv, bimbam or rqtl2", security: [] })
  @ApiFile(['text/plain', 'application/zip'])
  async inFormat(
    @Param('format') format: string,
    @Param('group') file: string,
    @Query() query: LimitQuery,
    @Res() response: Response,
  ): Promise<void> {
    await send(response, await this.genotypes.file(file, query, format));
  }

  @Get('genotypes/rqtl2/:group/:dataset')
  @ApiOperation({
    summary: "Download a population's genotypes and one of its datasets for R/qtl2",
    security: [],
  })
  @ApiFile(['application/zip'])
  async bundle(
    @Param('group') group: string,
    @Param('dataset') file: string,
    @Query() scope: Scope,
    @Res() response: Response,
  ): Promise<void> {
    await send(response, await this.genotypes.withTraits(group, file, scope));
  }
}
