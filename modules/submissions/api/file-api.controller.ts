import { createReadStream } from 'node:fs';
import { Body, Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiAcceptedResponse, ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { MultipartService } from '../../uploads/index.js';
import {
  type Actor,
  Allow,
  ApiFile,
  CurrentActor,
  IdPipe,
  sendDownload,
  validated,
} from '../../web/index.js';
import { FileService } from '../file.service.js';
import { RevisionInput } from '../form-values.js';
import { IntakeService } from '../intake.service.js';
import { SubmissionService } from '../submission.service.js';
import { fileDto, type FileDto } from './file.dto.js';
import { AddFilesInput, answer, type SubmissionDto } from './submission.dto.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Files')
export class FileApiController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly intake: IntakeService,
    private readonly files: FileService,
    private readonly multipart: MultipartService,
  ) {}

  @Get('files')
  @ApiOperation({ summary: 'The uploaded files, replaced ones included' })
  async list(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<{ files: FileDto[] }> {
    const uploads = await this.files.all(await this.submissions.visibleTo(actor, id));
    return { files: uploads.map(fileDto) };
  }

  @Post('files')
  @ApiOperation({
    summary: 'Add or replace files',
    description:
      'A file replaces its namesake, and a bundle all that came before. Earlier fixes are replayed.',
  })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ type: AddFilesInput })
  @ApiAcceptedResponse()
  async add(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    await this.submissions.editableBy(actor, id);
    return this.multipart.withUploads(actor, request, async ({ fields, files }) =>
      answer(response, await this.intake.addFiles(actor, id, await validated(AddFilesInput, fields), files)),
    );
  }

  @Get('files/:fileId')
  @ApiOperation({ summary: 'An uploaded file, byte for byte' })
  @ApiFile(['application/octet-stream'])
  async download(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('fileId', IdPipe) fileId: number,
    @Res() response: Response,
  ): Promise<void> {
    const { name, path } = await this.files.original(await this.submissions.visibleTo(actor, id), fileId);
    await sendDownload(
      response,
      { fileName: name, contentType: 'application/octet-stream' },
      createReadStream(path),
    );
  }

  @Post('files/:fileId/remove')
  @ApiOperation({ summary: 'Stop using a file', description: 'It can still be downloaded.' })
  @ApiAcceptedResponse()
  async remove(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('fileId', IdPipe) fileId: number,
    @Body() body: RevisionInput,
    @Res({ passthrough: true }) response: Response,
  ): Promise<SubmissionDto> {
    return answer(response, await this.intake.removeFile(actor, id, body.revision, fileId));
  }
}
