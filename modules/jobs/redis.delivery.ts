import { BullModule, BullRegistrar, InjectQueue, Processor, WorkerHost } from '@nestjs/bullmq';
import { type INestApplicationContext, Logger, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type Job as Message, Queue } from 'bullmq';
import { Redis } from 'ioredis';
import type { JobAttempt } from './job.entity.js';
import type { JobDelivery } from './job-delivery.js';

const QUEUE = 'greenroom';
const logger = new Logger('RedisDelivery');

/** An outage raises errors all over BullMQ. The connection reports it once, and the sweep makes up for it. */
const noteError = (error: unknown): void => logger.debug({ msg: 'BullMQ reported an error', err: error });

@Processor(QUEUE, { autorun: false, skipVersionCheck: true })
class JobProcessor extends WorkerHost {
  run?: (id: number) => Promise<void>;

  constructor(@InjectQueue(QUEUE) readonly queue: Queue<{ id: number }>) {
    super();
    queue.on('error', noteError);
  }

  async process({ data }: Message<{ id: number }>): Promise<void> {
    await this.run?.(data.id);
  }
}

@Module({ providers: [JobProcessor] })
class QueueModule {}

function connect(url: string): Redis {
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => 500 });
  let reported = false;
  redis.on('ready', () => (reported = false));
  redis.on('error', ({ message }) => {
    if (!reported) logger.warn(`Cannot reach Redis (${message}). Jobs wait until it is back.`);
    reported = true;
  });
  return redis;
}

/**
 * Delivers jobs through BullMQ. It has a Nest context of its own, opened on demand,
 * so that commands and job processes neither load BullMQ nor connect to Redis.
 */
export class RedisDelivery implements JobDelivery {
  private readonly processor: JobProcessor;

  private constructor(
    private readonly redis: Redis,
    private readonly context: INestApplicationContext,
  ) {
    this.processor = context.get(JobProcessor);
  }

  static async open(url: string): Promise<RedisDelivery> {
    const redis = connect(url);
    const imports = [
      BullModule.forRoot({ connection: redis, extraOptions: { manualRegistration: true } }),
      BullModule.registerQueue({
        name: QUEUE,
        // BullMQ never recovers if Redis goes away during that check.
        skipVersionCheck: true,
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      }),
    ];
    const root = { module: QueueModule, imports };
    const context = await NestFactory.createApplicationContext(root, { abortOnError: false });
    return new RedisDelivery(redis, context);
  }

  announce(jobs: JobAttempt[]): void {
    if (this.redis.status !== 'ready' || jobs.length === 0) return;
    // BullMQ ignores a message whose id it holds, so repeats do not pile up while no worker is free.
    const messages = jobs.map(({ id, attempt }) => ({
      name: 'run',
      data: { id },
      opts: { jobId: `job-${id}-${attempt}` },
    }));
    this.processor.queue.addBulk(messages).catch((error: unknown) => {
      logger.warn({ msg: 'Could not pass jobs to Redis; will try again', err: error });
    });
  }

  consume(run: (id: number) => Promise<void>, concurrency: number): void {
    this.processor.run = run;
    this.context.get(BullRegistrar).register();
    const { worker } = this.processor;
    worker.concurrency = concurrency;
    worker.on('error', noteError);
    worker.run().catch((error: unknown) => logger.error({ msg: 'The worker stopped', err: error }));
  }

  async close(): Promise<void> {
    if (this.processor.run) await this.processor.worker.close(true);
    await this.context.close();
    this.redis.disconnect();
  }
}
