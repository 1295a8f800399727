import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../../submissions/index.js';
import { UploadsModule } from '../../uploads/index.js';
import { ExchangeService } from './exchange.service.js';
import { FixPreviewService } from './fix-preview.service.js';
import { HistoryApiController } from './history-api.controller.js';
import { HistoryPageController } from './history-page.controller.js';
import { HistoryService } from './history.service.js';
import { SheetPageController } from './sheet-page.controller.js';
import { TrialService } from './trial.service.js';

@Module({
  imports: [SubmissionsModule, UploadsModule],
  controllers: [HistoryApiController, HistoryPageController, SheetPageController],
  providers: [ExchangeService, FixPreviewService, HistoryService, TrialService],
  exports: [FixPreviewService],
})
export class HistoryModule {}
