import { describe, expect, it } from '@jest/globals';
import { Module, SetMetadata, type Type } from '@nestjs/common';
import { DiscoveryModule, NestFactory } from '@nestjs/core';
import { HANDLES_JOB } from './job-handler.js';
import { JobHandlerRegistry } from './job-handler.registry.js';

@SetMetadata(HANDLES_JOB, 'count')
class Counter {}

@SetMetadata(HANDLES_JOB, 'count')
class Rival {}

@Module({ imports: [DiscoveryModule], providers: [JobHandlerRegistry] })
class Root {}

const start = (providers: Type[]) =>
  NestFactory.createApplicationContext({ module: Root, providers }, { logger: false, abortOnError: false });

describe('JobHandlerRegistry', () => {
  it('finds a handler by the name of its job', async () => {
    const registry = (await start([Counter])).get(JobHandlerRegistry);
    expect(registry.find('count')).toBeInstanceOf(Counter);
    expect(registry.find('weigh')).toBeUndefined();
  });

  it('fails the start when a job has two handlers', async () => {
    await expect(start([Counter, Rival])).rejects.toThrow(
      'The job count has two handlers: Counter and Rival.',
    );
  });
});
