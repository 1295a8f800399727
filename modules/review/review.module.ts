import { Module } from '@nestjs/common';
import { DiscussionModule } from '../discussion/index.js';
import { PromotionModule } from '../promotion/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { DecisionApiController } from './decision-api.controller.js';
import { DecisionService } from './decision.service.js';
import { Impartiality } from './impartiality.service.js';
import { AssignmentService } from './queue/assignment.service.js';
import { QueueApiController } from './queue/queue-api.controller.js';
import { QueuePageController } from './queue/queue-page.controller.js';
import { QueueView } from './queue/queue-view.service.js';
import { QueueService } from './queue/queue.service.js';
import { ReviewController } from './review.controller.js';

@Module({
  imports: [SubmissionsModule, PromotionModule, DiscussionModule],
  controllers: [DecisionApiController, QueueApiController, QueuePageController, ReviewController],
  providers: [DecisionService, AssignmentService, Impartiality, QueueService, QueueView],
  exports: [DecisionService],
})
export class ReviewModule {}
