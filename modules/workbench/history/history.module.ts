import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../../submissions/index.js';
import { FixPreviewService } from './fix-preview.service.js';
import { HistoryApiController } from './history-api.controller.js';
import { TrialService } from './trial.service.js';

@Module({
  imports: [SubmissionsModule],
  controllers: [HistoryApiController],
  providers: [FixPreviewService, TrialService],
})
export class HistoryModule {}
