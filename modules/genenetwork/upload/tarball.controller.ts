import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation } from '@nestjs/swagger';
import type { Request } from 'express';
import { SUBMITTING_ROLES } from '../../submissions/index.js';
import { MultipartService } from '../../uploads/index.js';
import { type Actor, Allow, CurrentActor, validated } from '../../web/index.js';
import { GeneNetworkApi, genenetworkReply } from './genenetwork-reply.js';
import { TarballInput, type TarballReply } from './tarball.dto.js';
import { TarballService } from './tarball.service.js';

@Controller('api/metadata')
@Allow(SUBMITTING_ROLES)
@GeneNetworkApi()
export class TarballController {
  constructor(
    private readonly tarballs: TarballService,
    private readonly multipart: MultipartService,
  ) {}

  @Post('upload')
  @HttpCode(200)
  @ApiOperation({
    summary: 'Upload a tarball as a submission',
    description: 'The same files give the same token and submission.',
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: TarballInput })
  upload(@CurrentActor() actor: Actor, @Req() request: Request): Promise<TarballReply> {
    return this.multipart.withUploads(actor, request, async ({ fields, files }) =>
      genenetworkReply(await this.tarballs.receive(actor, await validated(TarballInput, fields), files)),
    );
  }
}
