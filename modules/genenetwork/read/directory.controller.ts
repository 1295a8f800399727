import { Get, Param, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { datasetFields, groupFields, listedDatasetFields, speciesFields } from './directory-fields.js';
import { Directory } from './directory.service.js';
import { ReadApiController } from './read-api.decorator.js';
import { Scope } from './read.dto.js';
import type { GnDataset, GnGroup, GnListedDataset, GnSpecies } from './records.dto.js';
import { noResults, splitExtension } from './reply.js';

/** The clients cannot make a data frame of an empty list. */
function some<Item>(items: Item[], subject: string): Item[] {
  if (items.length === 0) throw noResults(subject);
  return items;
}

@ReadApiController()
export class DirectoryController {
  constructor(private readonly directory: Directory) {}

  @Get()
  @ApiOperation({ summary: 'Check that the API answers', security: [] })
  root(): { hello: string } {
    return { hello: 'world' };
  }

  @Get('species')
  @ApiOperation({ summary: 'List the species', security: [] })
  async allSpecies(): Promise<GnSpecies[]> {
    return (await this.directory.allSpecies()).map(speciesFields);
  }

  @Get('species/:species')
  @ApiOperation({ summary: 'Get a species by its common or scientific name', security: [] })
  async species(@Param('species') species: string): Promise<GnSpecies> {
    return speciesFields(await this.directory.species(splitExtension(species, ['json'])[0]));
  }

  @Get(['groups', 'groups/:species'])
  @ApiOperation({ summary: 'List the populations', security: [] })
  async groups(@Param('species') species?: string): Promise<GnGroup[]> {
    return some(await this.directory.groups({ species }), 'such groups').map(groupFields);
  }

  @Get(['group/:group', 'group/:species/:group'])
  @ApiOperation({ summary: 'Get a population', security: [] })
  async group(
    @Param('group') name: string,
    @Query() query: Scope,
    @Param('species') species?: string,
  ): Promise<GnGroup> {
    return groupFields(
      await this.directory.group(splitExtension(name, ['json'])[0], species ?? query.species),
    );
  }

  @Get(['datasets/:group', 'datasets/:species/:group'])
  @ApiOperation({ summary: "List a population's expression datasets", security: [] })
  async datasets(
    @Param('group') name: string,
    @Query() query: Scope,
    @Param('species') species?: string,
  ): Promise<GnListedDataset[]> {
    const group = await this.directory.group(name, species ?? query.species);
    const datasets = await this.directory.datasets('expression', [group]);
    return some(datasets, `expression datasets of ${group.population}`).map(listedDatasetFields);
  }

  @Get('dataset/:dataset')
  @ApiOperation({ summary: 'Get an expression dataset by its name or id', security: [] })
  async dataset(@Param('dataset') file: string, @Query() scope: Scope): Promise<GnDataset> {
    const [name] = splitExtension(file, ['json']);
    return datasetFields(await this.directory.namedDataset(['expression'], name, scope));
  }
}
