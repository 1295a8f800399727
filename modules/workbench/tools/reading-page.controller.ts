import { Body, Controller, Get, Param, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { answerForm } from '../../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../../web/index.js';
import { ReadingService } from './reading.service.js';
import { ReadingFormInput, ReadingPageQuery } from './tools.dto.js';

@Controller('submissions/:id/reading')
@Allow('signed-in')
export class ReadingPageController {
  constructor(private readonly readings: ReadingService) {}

  @Get()
  @Render('workbench/reading')
  page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() query: ReadingPageQuery,
  ): Promise<object> {
    return this.readings.page(actor, id, query);
  }

  @Post()
  apply(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: ReadingFormInput,
    @Res() response: Response,
  ): Promise<void> {
    return answerForm(response, {
      change: () => this.readings.apply(actor, id, body),
      next: `/submissions/${id}`,
      view: 'workbench/reading',
      model: async () => ({ ...(await this.readings.page(actor, id, body)), posted: body }),
    });
  }
}
