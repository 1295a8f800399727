import { Module } from '@nestjs/common';
import { PromotionModule } from '../promotion/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { DecisionApiController } from './decision-api.controller.js';
import { DecisionService } from './decision.service.js';
import { QueueService } from './queue.service.js';
import { ReviewController } from './review.controller.js';

@Module({
  imports: [SubmissionsModule, PromotionModule],
  controllers: [DecisionApiController, ReviewController],
  providers: [DecisionService, QueueService],
  exports: [DecisionService],
})
export class ReviewModule {}
