import { Module } from '@nestjs/common';
import { CatalogModule } from '../../catalog/index.js';
import { SubmissionsModule } from '../../submissions/index.js';
import { UploadsModule } from '../../uploads/index.js';
import { TarballController } from './tarball.controller.js';
import { TarballService } from './tarball.service.js';
import { UploadTokens } from './upload-tokens.service.js';

@Module({
  imports: [CatalogModule, SubmissionsModule, UploadsModule],
  controllers: [TarballController],
  providers: [TarballService, UploadTokens],
  exports: [UploadTokens],
})
export class TarballModule {}
