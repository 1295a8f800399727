import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DiscussionModule } from '../discussion/index.js';
import { ExportModule, PreviewModule } from '../preview/index.js';
import { SubmissionsModule } from '../submissions/index.js';
import { PreviewLinkService } from './preview-link.service.js';
import { previewPrivacy } from './preview-privacy.middleware.js';
import { PreviewViewService } from './preview-view.service.js';
import { PreviewController } from './preview.controller.js';
import { SharePageController } from './share-page.controller.js';
import { SharingApiController } from './sharing-api.controller.js';
import { SharingService } from './sharing.service.js';

@Module({
  imports: [DiscussionModule, ExportModule, PreviewModule, SubmissionsModule],
  controllers: [SharingApiController, SharePageController, PreviewController],
  providers: [PreviewLinkService, PreviewViewService, SharingService],
})
export class SharingModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    // Nest runs it after the global middleware that finds out who is signed in.
    consumer.apply(previewPrivacy).forRoutes('preview/*path');
  }
}
