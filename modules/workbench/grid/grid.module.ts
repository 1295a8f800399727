import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../../submissions/index.js';
import { GridApiController } from './grid-api.controller.js';
import { GridPageController } from './grid-page.controller.js';
import { GridService } from './grid.service.js';

@Module({
  imports: [SubmissionsModule],
  controllers: [GridApiController, GridPageController],
  providers: [GridService],
})
export class GridModule {}
