import { Global, Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import type { FeatureModule } from '../database/index.js';
import { ApiDocsController } from './api-docs.controller.js';
import { ApiDocsService } from './api-docs.service.js';
import { Cookies } from './cookies.service.js';
import { HealthController } from './health.controller.js';
import { HealthService } from './health.service.js';
import { InputPipe } from './input.pipe.js';
import { Navigation } from './navigation.service.js';
import { PageService } from './page.service.js';
import { ProblemFilter } from './problem.filter.js';
import { PublicUrl } from './public-url.service.js';

@Global()
@Module({
  controllers: [ApiDocsController, HealthController],
  providers: [
    ApiDocsService,
    Cookies,
    HealthService,
    Navigation,
    PageService,
    PublicUrl,
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: InputPipe },
  ],
  exports: [Cookies, Navigation, PublicUrl],
})
class WebModule {}

export const webFeature: FeatureModule = { module: WebModule };
