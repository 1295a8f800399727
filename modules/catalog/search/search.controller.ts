import { Controller, Get, Query, Render } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor } from '../../web/index.js';
import { SearchQuery } from './search.dto.js';
import { type SearchPage, SearchService } from './search.service.js';

@Controller()
@Allow('signed-in')
@ApiTags('Promoted datasets')
export class SearchController {
  constructor(private readonly searches: SearchService) {}

  @Get('search')
  @Render('catalog/search')
  async page(@CurrentActor() actor: Actor, @Query() query: SearchQuery): Promise<object> {
    const { q, kind, after } = query;
    return { title: 'Search promoted data', q, kind, after, ...(await this.searches.search(actor, query)) };
  }

  @Get('api/v1/search')
  @ApiOperation({ summary: 'Search the promoted data of every population' })
  search(@CurrentActor() actor: Actor, @Query() query: SearchQuery): Promise<SearchPage> {
    return this.searches.search(actor, query);
  }
}
