import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { withLogFields } from '../web/index.js';
import { jobHandlers } from './job-handlers.js';

/** Puts the job's id on all that its handler logs, and copies the job's own log into the process's. */
@Injectable()
export class JobLogging implements OnModuleInit {
  private readonly logger = new Logger('Job');

  constructor(private readonly discovery: DiscoveryService) {}

  onModuleInit(): void {
    for (const [name, handler] of jobHandlers(this.discovery)) {
      const run = handler.run.bind(handler);
      handler.run = (payload, job) => {
        const log = (line: string): void => {
          job.log(line);
          this.logger.log(line);
        };
        const { submissionId } = payload as { submissionId?: number };
        const fields = { jobId: job.id, job: name, attempt: job.attempt, submissionId };
        return withLogFields(fields, () => run(payload, { ...job, log }));
      };
    }
  }
}
