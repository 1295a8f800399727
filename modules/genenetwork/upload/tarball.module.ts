import { Module } from '@nestjs/common';
import { SubmissionsModule } from '../../submissions/index.js';
import { UploadTokens } from './upload-tokens.service.js';

@Module({ imports: [SubmissionsModule], providers: [UploadTokens], exports: [UploadTokens] })
export class TarballModule {}
