import { Body, Controller, Get, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Allow, flash, submitForm } from '../web/index.js';
import { AcceptForm, SetupForm } from './accounts.dto.js';
import { InvitationService } from './invitation.service.js';
import { SHORTEST_PASSWORD } from './password.js';
import { SessionService } from './session.service.js';
import { SetupService } from './setup.service.js';

const SETUP_PAGE = { title: 'Create the admin', shortest: SHORTEST_PASSWORD };

/** The pages behind one-time links. The secret in the address is the permission. */
@Controller()
@Allow('anyone')
export class AccountLinkController {
  constructor(
    private readonly invitations: InvitationService,
    private readonly setup: SetupService,
    private readonly sessions: SessionService,
  ) {}

  @Get('setup/:secret')
  @Render('accounts/setup')
  async setupPage(@Param('secret') secret: string): Promise<object> {
    await this.setup.open(secret);
    return SETUP_PAGE;
  }

  @Post('setup/:secret')
  createAdmin(
    @Param('secret') secret: string,
    @Body() form: SetupForm,
    @Res() response: Response,
  ): Promise<void> {
    return submitForm(
      response,
      async () => {
        await this.sessions.start(response, await this.setup.createAdmin(secret, form));
        flash(response, 'Greenroom is ready, and you are its admin.');
        response.redirect(303, '/admin/users');
      },
      'accounts/setup',
      () => ({ ...SETUP_PAGE, email: form.email, name: form.name }),
    );
  }

  @Get('invitations/:secret')
  @Render('accounts/invitation')
  async invitationPage(@Param('secret') secret: string): Promise<object> {
    const { email, name, isNew } = await this.invitations.open(secret);
    const title = isNew ? 'Join Greenroom' : 'Choose a new password';
    return { title, email, name, isNew, shortest: SHORTEST_PASSWORD };
  }

  @Post('invitations/:secret')
  accept(
    @Param('secret') secret: string,
    @Body() form: AcceptForm,
    @Res() response: Response,
  ): Promise<void> {
    return submitForm(
      response,
      async () => {
        await this.sessions.start(response, await this.invitations.accept(secret, form));
        flash(response, 'Your password is set, and you are signed in.');
        response.redirect(303, '/');
      },
      'accounts/invitation',
      async () => ({ ...(await this.invitationPage(secret)), name: form.name }),
    );
  }
}
