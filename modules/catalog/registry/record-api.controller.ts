import { applyDecorators, Body, Controller, Get, Param, Patch, Post, Query, type Type } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CURATING_ROLES, CurrentActor } from '../../web/index.js';
import type { RecordAddress, Saved } from './record-store.js';
import { type RecordType, SPECIES } from './record-types.js';
import { RecordService } from './record.service.js';
import { ApiFields, SpeciesQuery } from './registry.dto.js';

const REMARKS = 'The answer adds `nearDuplicates` and `warnings`, neither of which refuses it.';

function flat({ record, ...remarks }: Saved): object {
  return { ...record, ...remarks };
}

/** The API of one type of record. */
export function recordApiController(type: RecordType): Type {
  const parents = type === SPECIES ? [] : ['species'];
  const one = `:${type.type}`;
  const operation = (summary: string, names: string[], description?: string): MethodDecorator =>
    applyDecorators(
      ApiOperation({ summary, description }),
      ...names.map((name) => ApiParam({ name, type: String })),
    );

  @ApiTags('Catalog')
  @Controller(type === SPECIES ? 'api/v1/species' : `api/v1/species/:species/${type.plural}`)
  @Allow('signed-in')
  class RecordApiController {
    constructor(private readonly records: RecordService) {}

    @Get()
    @operation(`List or search the ${type.plural}`, parents)
    async list(@Param() address: RecordAddress, @Query() query: SpeciesQuery): Promise<object> {
      return { [type.plural]: await this.records.list(type, address, query) };
    }

    @Post()
    @Allow(CURATING_ROLES)
    @operation(`Add to the ${type.plural} (curators)`, parents, REMARKS)
    @ApiFields(type.fields, ['name'])
    async add(
      @CurrentActor() actor: Actor,
      @Param() address: RecordAddress,
      @Body() body?: object,
    ): Promise<object> {
      return flat(await this.records.add(actor, type, address, body));
    }

    @Get(one)
    @operation(`Get one ${type.type}`, [...parents, type.type])
    get(@Param() address: RecordAddress): Promise<object> {
      return this.records.get(type, address);
    }

    @Patch(one)
    @Allow(CURATING_ROLES)
    @operation(
      `Edit one ${type.type} (curators)`,
      [...parents, type.type],
      `Null empties a field. ${REMARKS}`,
    )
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
