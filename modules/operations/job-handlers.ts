import type { DiscoveryService } from '@nestjs/core';
import { HANDLES_JOB, type JobHandler } from '../jobs/index.js';

/** Every handler in the application, with the name of its job. */
export function jobHandlers(discovery: DiscoveryService): [name: string, handler: JobHandler<object>][] {
  return discovery.getProviders().flatMap(({ metatype, instance }) => {
    const name = metatype && (Reflect.getMetadata(HANDLES_JOB, metatype) as string | undefined);
    return name ? [[name, instance as JobHandler<object>]] : [];
  });
}
