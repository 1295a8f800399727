import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Logger } from 'nestjs-pino';
import type { FeatureModule } from '../modules/database/index.js';
import type { Settings } from '../modules/settings/index.js';
import { AppModule } from './app.module.js';

/**
 * The application without HTTP, for commands and jobs. The caller closes it.
 * A command that needs only a few features names them, and so does not pay for loading the rest.
 */
export async function createContext(
  settings: Settings,
  features?: readonly FeatureModule[],
): Promise<INestApplicationContext> {
  const root = AppModule.forRoot(settings, features ?? (await import('./features.js')).FEATURES);
  const context = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
  context.useLogger(context.get(Logger));
  return context;
}
