import { Module } from '@nestjs/common';
import type { FeatureModule } from '../database/index.js';
import { EUtilities } from './e-utilities.js';
import { LookUpHandler } from './look-up.handler.js';
import { NcbiAnswer } from './ncbi-answer.entity.js';
import { NcbiApiController } from './ncbi-api.controller.js';
import { NcbiService } from './ncbi.service.js';

@Module({
  controllers: [NcbiApiController],
  providers: [EUtilities, LookUpHandler, NcbiService],
  exports: [NcbiService],
})
export class NcbiModule {}

export const ncbiFeature: FeatureModule = { module: NcbiModule, workflowEntities: [NcbiAnswer] };
