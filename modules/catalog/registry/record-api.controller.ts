import { Body, Controller, Get, Param, Patch, Post, Query, type Type } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CURATING_ROLES, CurrentActor } from '../../web/index.js';
import type { RecordAddress, Saved } from './record-store.js';
import { type RecordType, SPECIES } from './record-types.js';
import { RecordService } from './record.service.js';
import { ApiFields, recordSchemas, SpeciesQuery } from './registry.dto.js';

function flat({ record, ...remarks }: Saved): object {
  return { ...record, ...remarks };
}

/** The API of one type of record. */
export function recordApiController(type: RecordType): Type {
  const one = `:${type.type}`;
  const schemas = recordSchemas(type);

  @ApiTags('Catalog')
  @Controller(type === SPECIES ? 'api/v1/species' : `api/v1/species/:species/${type.plural}`)
  @Allow('signed-in')
  class RecordApiController {
    constructor(private readonly records: RecordService) {}

    @Get()
    @ApiOperation({ summary: `List or search the ${type.plural}` })
    @ApiOkResponse({ schema: schemas.list })
    async list(@Param() address: RecordAddress, @Query() query: SpeciesQuery): Promise<object> {
      return { [type.plural]: await this.records.list(type, address, query) };
    }

    @Post()
    @Allow(CURATING_ROLES)
    @ApiOperation({ summary: `Add to the ${type.plural} (curators)` })
    @ApiCreatedResponse({ schema: schemas.saved })
    @ApiFields(type.fields, ['name'])
    async add(
      @CurrentActor() actor: Actor,
      @Param() address: RecordAddress,
      @Body() body?: object,
    ): Promise<object> {
      return flat(await this.records.add(actor, type, address, body));
    }

    @Get(one)
    @ApiOperation({ summary: `Get one ${type.type}` })
    @ApiOkResponse({ schema: schemas.one })
    get(@Param() address: RecordAddress): Promise<object> {
      return this.records.get(type, address);
    }

    @Patch(one)
    @Allow(CURATING_ROLES)
    @ApiOperation({ summary: `Edit one ${type.type} (curators)`, description: 'Null empties a field.' })
    @ApiOkResponse({ schema: schemas.saved })
    @ApiFields(type.fields)
    async edit(
      @CurrentActor() actor: Actor,
      @Param() address: RecordAddress,
      @Body() body?: object,
    ): Promise<object> {
      return flat(await this.records.edit(actor, type, address, body));
    }
  }
  // OpenAPI's operation ids come from the class's name, and must differ.
  return Object.defineProperty(RecordApiController, 'name', { value: `${type.entity.name}ApiController` });
}
