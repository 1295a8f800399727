import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Fix } from '../../fixes/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import type { Block, Columns, GridStatus, Ordering } from './grid-model.js';
import { BlockInput, EntryInput, SheetInput, ViewQuery } from './grid.dto.js';
import { GridService } from './grid.service.js';

@Controller('api/v1/submissions/:id/grid')
@Allow('signed-in')
@ApiTags('The grid')
export class GridApiController {
  constructor(private readonly grid: GridService) {}

  @Get()
  @ApiOperation({ summary: 'The sheets, the rules that fired, and what undo and redo would do' })
  status(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<GridStatus> {
    return this.grid.status(actor, id);
  }

  @Get('columns')
  @ApiOperation({ summary: 'The columns of a sheet' })
  columns(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { sheet }: SheetInput,
  ): Promise<Columns> {
    return this.grid.columns(actor, id, sheet);
  }

  @Get('rows')
  @ApiOperation({
    summary: 'The ids of a sheet’s rows, searched, filtered and sorted',
    description: 'A pair stands for a run of ids. `cutShort` says that time ran out before the last row.',
  })
  rows(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() view: ViewQuery,
  ): Promise<Ordering> {
    return this.grid.ordering(actor, id, view);
  }

  @Post('cells')
  @HttpCode(200)
  @ApiOperation({ summary: 'Read some rows by some columns, with their issues and changes' })
  cells(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() input: BlockInput,
  ): Promise<Block> {
    return this.grid.block(actor, id, input);
  }

  @Post('fixes')
  @HttpCode(200)
  @ApiOperation({ summary: 'The fixes that would put text into cells', description: 'It changes nothing.' })
  fixes(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() input: EntryInput,
  ): Promise<{ fixes: Fix[] }> {
    return this.grid.fixes(actor, id, input);
  }
}
