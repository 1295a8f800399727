import { Controller, Delete, Get, Head, Options, Param, Patch, Post, Res } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiHeader,
  ApiNoContentResponse,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type Actor, Allow, CurrentActor } from '../../web/index.js';
import type { ResumePointDto, UploadsDto } from './resumable.dto.js';
import { RESUMABLES_PATH } from './resumable.entity.js';
import { ResumableService } from './resumable.service.js';
import { TusService } from './tus.service.js';

const TUS_VERSION = { name: 'Tus-Resumable', required: true, description: '1.0.0' };
const OFFSET = {
  'Upload-Offset': { description: 'How many bytes have arrived', schema: { type: 'integer' } },
};

@Controller(RESUMABLES_PATH)
@Allow(['submitter', 'curator', 'admin'])
@ApiTags('Resumable uploads')
export class ResumableController {
  constructor(
    private readonly tus: TusService,
    private readonly resumables: ResumableService,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Your uploads that no submission has taken yet, and your quota' })
  list(@CurrentActor() actor: Actor): Promise<UploadsDto> {
    return this.resumables.listFor(actor);
  }

  @Options()
  @ApiOperation({ summary: 'What this server has of the tus protocol' })
  @ApiNoContentResponse()
  features(@Res() response: Response): Promise<void> {
    return this.speakTus(response);
  }

  @Post()
  @ApiOperation({
    summary: 'Start a tus upload',
    description: 'Once it is whole, give its id as `uploads` in place of `files`.',
  })
  @ApiHeader(TUS_VERSION)
  @ApiHeader({ name: 'Upload-Length', required: true })
  @ApiHeader({
    name: 'Upload-Metadata',
    required: true,
    description: '`filename`, a space and the name in Base64',
  })
  @ApiCreatedResponse({
    headers: { Location: { description: 'It ends in the id', schema: { type: 'string' } } },
  })
  start(@Res() response: Response): Promise<void> {
    return this.speakTus(response);
  }

  // Before GET, which would otherwise answer HEAD too.
  @Head(':id')
  @ApiOperation({ summary: 'How much has arrived, as `Upload-Offset`' })
  @ApiHeader(TUS_VERSION)
  @ApiOkResponse({ headers: OFFSET })
  offset(@Res() response: Response): Promise<void> {
    return this.speakTus(response);
  }

  @Get(':id')
  @ApiOperation({
    summary: 'A checksum of what has arrived',
    description: 'Compare it with the start of your file before you resume.',
  })
  resumePoint(@CurrentActor() actor: Actor, @Param('id') id: string): Promise<ResumePointDto> {
    return this.resumables.resumePoint(actor, id);
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Send more of it' })
  @ApiHeader(TUS_VERSION)
  @ApiHeader({ name: 'Upload-Offset', required: true })
  @ApiConsumes('application/offset+octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiNoContentResponse({ headers: OFFSET })
  append(@Res() response: Response): Promise<void> {
    return this.speakTus(response);
  }

  @Delete(':id')
  @ApiOperation({ summary: 'Discard it' })
  @ApiHeader(TUS_VERSION)
  @ApiNoContentResponse()
  discard(@Res() response: Response): Promise<void> {
    return this.speakTus(response);
  }

  private speakTus(response: Response): Promise<void> {
    const request = response.req as Request<{ id?: string }> & { actor: Actor };
    return this.tus.answer(request.actor, request, response, request.params.id);
  }
}
