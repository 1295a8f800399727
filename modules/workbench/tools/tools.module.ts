import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../../submissions/index.js';
import { NameApiController } from './name-api.controller.js';
import { NameService } from './name.service.js';
import { ReadingApiController } from './reading-api.controller.js';
import { ReadingPageController } from './reading-page.controller.js';
import { ReadingService } from './reading.service.js';

@Module({
  imports: [SubmissionsModule],
  controllers: [NameApiController, ReadingApiController, ReadingPageController],
  providers: [NameService, ReadingService],
})
export class ToolsModule {}
