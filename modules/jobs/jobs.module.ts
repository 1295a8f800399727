import { Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { JobDispatcher } from './job.dispatcher.js';
import { JobRepository } from './job.repository.js';
import { JobService } from './job.service.js';
import { JobSupervisor } from './job.supervisor.js';
import { JobApiController } from './job-api.controller.js';
import { JobHandlerRegistry } from './job-handler.registry.js';
import { JobPageController } from './job-page.controller.js';
import { JobView } from './job-view.service.js';

@Global()
@Module({
  imports: [DiscoveryModule],
  controllers: [JobApiController, JobPageController],
  providers: [JobDispatcher, JobHandlerRegistry, JobRepository, JobService, JobSupervisor, JobView],
  exports: [JobDispatcher, JobService, JobView],
})
export class JobsModule {}
