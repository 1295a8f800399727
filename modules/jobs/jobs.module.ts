import { Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { JobDispatcher } from './job.dispatcher.js';
import { JobRepository } from './job.repository.js';
import { JobService } from './job.service.js';
import { JobSupervisor } from './job.supervisor.js';
import { JobHandlerRegistry } from './job-handler.registry.js';

@Global()
@Module({
  imports: [DiscoveryModule],
  providers: [JobDispatcher, JobHandlerRegistry, JobRepository, JobService, JobSupervisor],
  exports: [JobDispatcher, JobService],
})
export class JobsModule {}
