import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { PreviewLinkService } from './preview-link.service.js';
import {
  type CollaboratorDto,
  CollaboratorInput,
  type NewPreviewLinkDto,
  OpeningInput,
  previewLinkDto,
  PreviewLinkInput,
  type PreviewLinksDto,
  type SharingDto,
} from './sharing.dto.js';
import { SharingService } from './sharing.service.js';

@Controller('api/v1/submissions/:id')
@Allow('signed-in')
@ApiTags('Sharing')
export class SharingApiController {
  constructor(
    private readonly sharing: SharingService,
    private readonly links: PreviewLinkService,
  ) {}

  @Get('sharing')
  @ApiOperation({ summary: 'Who can see it, besides the curators' })
  describe(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<SharingDto> {
    return this.sharing.describe(actor, id);
  }

  @Patch('sharing')
  @ApiOperation({ summary: 'Open it to analysts, or close it to them' })
  open(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: OpeningInput,
  ): Promise<SharingDto> {
    return this.sharing.openToAnalysts(actor, id, body.openToAnalysts);
  }

  @Post('collaborators')
  @HttpCode(200)
  @ApiOperation({ summary: 'Add a collaborator, or change what one may do' })
  add(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: CollaboratorInput,
  ): Promise<CollaboratorDto> {
    return this.sharing.add(actor, id, body);
  }

  @Delete('collaborators/:userId')
  @HttpCode(204)
  @ApiOperation({ summary: 'Remove a collaborator', description: 'Collaborators can remove themselves.' })
  remove(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('userId', IdPipe) userId: number,
  ): Promise<void> {
    return this.sharing.remove(actor, id, userId);
  }

  @Get('preview-links')
  @ApiOperation({ summary: 'Its preview links, newest first, without their addresses' })
  async listLinks(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<PreviewLinksDto> {
    return { links: (await this.links.list(actor, id)).map(previewLinkDto) };
  }

  @Post('preview-links')
  @ApiOperation({ summary: 'Create a read-only link that needs no account' })
  createLink(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: PreviewLinkInput,
  ): Promise<NewPreviewLinkDto> {
    return this.links.create(actor, id, body);
  }

  @Delete('preview-links/:linkId')
  @HttpCode(204)
  @ApiOperation({ summary: 'Revoke a preview link at once' })
  revokeLink(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('linkId', IdPipe) linkId: number,
  ): Promise<void> {
    return this.links.revoke(actor, id, linkId);
  }
}
