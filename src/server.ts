import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Logger } from 'nestjs-pino';
import { SetupService } from '../modules/accounts/index.js';
import { MailSender } from '../modules/discussion/index.js';
import { JobDispatcher } from '../modules/jobs/index.js';
import { prepareDataFolder, type Settings } from '../modules/settings/index.js';
import { Sweeper } from '../modules/uploads/index.js';
import { configureHttp, listen, PublicUrl } from '../modules/web/index.js';
import { AppModule } from './app.module.js';
import { FEATURES } from './features.js';

export interface RunningServer {
  app: NestExpressApplication;
  /** Where this process listens, which behind a proxy is not where people go. */
  url: string;
  /** A one-time link to create the admin, while no admin can sign in. */
  setupLink: string | undefined;
  /** Lets the requests under way finish, then closes everything. */
  stop: () => Promise<void>;
}

export async function startServer(settings: Settings): Promise<RunningServer> {
  await prepareDataFolder(settings.dataPath());
  const app = await NestFactory.create<NestExpressApplication>(AppModule.forRoot(settings, FEATURES), {
    logger: false,
    abortOnError: false,
    bodyParser: false,
  });
  try {
    app.useLogger(app.get(Logger));
    for (const warning of settings.warnings) app.get(Logger).warn(warning, 'Settings');
    configureHttp(app);
    await app.init();
    const { port, drain } = await listen(app.getHttpServer(), settings);
    const url = app.get(PublicUrl).listeningOn(port);
    await app.get(MailSender).start();
    await app.get(JobDispatcher).start();
    app.get(Sweeper).start();
    const setupLink = await app.get(SetupService).offerLink();
    return { app, url, setupLink, stop: () => drain().then(() => app.close()) };
  } catch (error) {
    await app.close();
    throw error;
  }
}
