import { Controller, Get, Param, Query, Render } from '@nestjs/common';
import { TraitListQuery } from '../catalog/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { PromotedService } from './promoted.service.js';

@Controller('submissions/:id/promoted')
@Allow('signed-in')
export class PromotedController {
  constructor(private readonly promoted: PromotedService) {}

  @Get()
  @Render('promotion/promoted')
  page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: TraitListQuery,
    @Query('page') page: unknown,
  ): Promise<object> {
    return this.promoted.view(actor, id, query, Number(page));
  }
}
