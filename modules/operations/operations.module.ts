import { Module } from '@nestjs/common';
import { DiscussionModule } from '../discussion/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { UploadsModule } from '../uploads/index.js';
import { MetricsController } from './metrics/metrics.controller.js';
import { MetricsService } from './metrics/metrics.service.js';
import { Leftovers } from './retention/leftovers.service.js';
import { RetentionService } from './retention/retention.service.js';
import { Verifier } from './verify/verifier.service.js';

@Module({
  imports: [DiscussionModule, SubmissionsModule, UploadsModule],
  controllers: [MetricsController],
  providers: [Leftovers, MetricsService, RetentionService, Verifier],
})
export class OperationsModule {}
