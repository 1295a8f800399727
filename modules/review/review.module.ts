import { Module } from '@nestjs/common';
import { DiscussionModule } from '../discussion/index.js';
import { PromotionModule } from '../promotion/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { ChangesService } from './changes/changes.service.js';
import { RoundService } from './changes/round.service.js';
import { DecisionApiController } from './decision-api.controller.js';
import { DecisionService } from './decision.service.js';
import { Impartiality } from './impartiality.service.js';
import { FixReview } from './page/fix-review.service.js';
import { ReviewApiController } from './page/review-api.controller.js';
import { ReviewPageController } from './page/review-page.controller.js';
import { ReviewView } from './page/review-view.service.js';
import { ReviewService } from './page/review.service.js';
import { AssignmentService } from './queue/assignment.service.js';
import { QueueApiController } from './queue/queue-api.controller.js';
import { QueuePageController } from './queue/queue-page.controller.js';
import { QueueView } from './queue/queue-view.service.js';
import { QueueService } from './queue/queue.service.js';

@Module({
  imports: [SubmissionsModule, PromotionModule, DiscussionModule],
  controllers: [
    DecisionApiController,
    QueueApiController,
    QueuePageController,
    ReviewApiController,
    ReviewPageController,
  ],
  providers: [
    AssignmentService,
    ChangesService,
    DecisionService,
    FixReview,
    Impartiality,
    QueueService,
    QueueView,
    ReviewService,
    ReviewView,
    RoundService,
  ],
  exports: [DecisionService],
})
export class ReviewModule {}
