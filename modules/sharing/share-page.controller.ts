import { Body, Controller, Get, HttpCode, type OnModuleInit, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { SubmissionAccess, SubmissionFrame, SubmissionService } from '../submissions/index.js';
import { type Actor, Allow, curates, CurrentActor, flash, IdPipe, submitForm } from '../web/index.js';
import { stateOf } from './preview-link.entity.js';
import { PreviewLinkService } from './preview-link.service.js';
import { CollaboratorInput, MOST_DAYS, OpeningInput, PreviewLinkInput, USUAL_DAYS } from './sharing.dto.js';
import { SharingService } from './sharing.service.js';

const VIEW = 'sharing/share';

function returnTo(response: Response, id: number, message: string): void {
  flash(response, message);
  response.redirect(303, `/submissions/${id}/share`);
}

@Controller('submissions/:id/share')
@Allow('signed-in')
export class SharePageController implements OnModuleInit {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly frame: SubmissionFrame,
    private readonly sharing: SharingService,
    private readonly links: PreviewLinkService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'share',
      label: 'Share',
      order: 40,
      path: '/share',
      shown: (actor, submission) => this.access.takesPart(actor, submission),
    });
  }

  @Get()
  @Render(VIEW)
  page(@CurrentActor() actor: Actor, @Param('id', IdPipe) id: number): Promise<object> {
    return this.model(actor, id);
  }

  @Post('collaborators')
  add(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: CollaboratorInput,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const { name, access } = await this.sharing.add(actor, id, body);
      returnTo(response, id, `${name} may now ${access} this submission.`);
    };
    return submitForm(response, action, VIEW, async () => ({
      ...(await this.model(actor, id)),
      typed: body,
    }));
  }

  @Post('collaborators/:userId/remove')
  async remove(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('userId', IdPipe) userId: number,
    @Res() response: Response,
  ): Promise<void> {
    await this.sharing.remove(actor, id, userId);
    if (userId !== actor.id) {
      returnTo(response, id, 'The collaborator is removed.');
      return;
    }
    flash(response, 'You have left the submission.');
    response.redirect(303, '/submissions');
  }

  @Post('analysts')
  async open(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() { openToAnalysts }: OpeningInput,
    @Res() response: Response,
  ): Promise<void> {
    await this.sharing.openToAnalysts(actor, id, openToAnalysts);
    returnTo(response, id, `The submission is now ${openToAnalysts ? 'open' : 'closed'} to analysts.`);
  }

  /** It answers with the page, since a redirect could carry the secret only in an address or a cookie. */
  @Post('links')
  @HttpCode(200)
  @Render(VIEW)
  async createLink(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() body: PreviewLinkInput,
  ): Promise<object> {
    const { url } = await this.links.create(actor, id, body);
    return { ...(await this.model(actor, id)), newLink: url };
  }

  @Post('links/:linkId/revoke')
  async revokeLink(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Param('linkId', IdPipe) linkId: number,
    @Res() response: Response,
  ): Promise<void> {
    await this.links.revoke(actor, id, linkId);
    returnTo(response, id, 'The link is revoked. It no longer works.');
  }

  private async model(actor: Actor, id: number): Promise<object> {
    const submission = await this.submissions.joinedBy(actor, id);
    const { owner, collaborators, openToAnalysts } = await this.sharing.describe(actor, id);
    const owns = actor.id === submission.ownerId;
    return {
      ...(await this.frame.model(actor, submission, 'share')),
      owner,
      collaborators,
      openToAnalysts,
      owns,
      mayRevoke: owns || curates(actor),
      links: (await this.links.list(actor, id)).map((link) => Object.assign(link, { state: stateOf(link) })),
      lives: [1, 7, USUAL_DAYS, 90, MOST_DAYS].map((days) => ({ days, usual: days === USUAL_DAYS })),
    };
  }
}
