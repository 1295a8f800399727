import { Module } from '@nestjs/common';
import { MappingModule } from '../../mapping/index.js';
import { TarballModule } from '../upload/index.js';
import { GemmaController } from './gemma.controller.js';
import { GemmaService } from './gemma.service.js';

@Module({
  imports: [MappingModule, TarballModule],
  controllers: [GemmaController],
  providers: [GemmaService],
})
export class GemmaModule {}
