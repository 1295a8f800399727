import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { HANDLES_JOB, type JobHandler } from './job-handler.js';

@Injectable()
export class JobHandlerRegistry implements OnModuleInit {
  private readonly handlers = new Map<string, JobHandler<object>>();

  constructor(private readonly discovery: DiscoveryService) {}

  onModuleInit(): void {
    for (const provider of this.discovery.getProviders()) {
      const instance: unknown = provider.instance;
      if (!(instance instanceof Object)) continue;
      const name = Reflect.getMetadata(HANDLES_JOB, instance.constructor) as string | undefined;
      if (name === undefined) continue;
      const rival = this.handlers.get(name);
      if (rival && rival !== instance) {
        throw new Error(
          `The job ${name} has two handlers: ${rival.constructor.name} and ${instance.constructor.name}.`,
        );
      }
      this.handlers.set(name, instance as JobHandler<object>);
    }
  }

  get names(): string[] {
    return [...this.handlers.keys()];
  }

  find(name: string): JobHandler<object> | undefined {
    return this.handlers.get(name);
  }
}
