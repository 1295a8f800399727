import { Body, Controller, Get, Ip, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, flash, submitForm } from '../web/index.js';
import { SignInForm } from './accounts.dto.js';
import { localPath } from './local-path.js';
import { PasswordService } from './password.service.js';
import { SessionService } from './session.service.js';
import { SetupService } from './setup.service.js';

@Controller()
@Allow('anyone')
export class SignInController {
  constructor(
    private readonly passwords: PasswordService,
    private readonly sessions: SessionService,
    private readonly setup: SetupService,
  ) {}

  @Get()
  async home(@CurrentActor() actor: Actor | undefined, @Res() response: Response): Promise<void> {
    if (actor) response.redirect(303, actor.role === 'curator' ? '/review' : '/submissions');
    else response.render('accounts/welcome', { title: 'Welcome', needsSetup: await this.setup.isNeeded() });
  }

  @Get('sign-in')
  form(
    @CurrentActor() actor: Actor | undefined,
    @Query('next') next: unknown,
    @Res() response: Response,
  ): void {
    if (actor) response.redirect(303, localPath(next));
    else response.render('accounts/sign-in', { title: 'Sign in', next: localPath(next) });
  }

  @Post('sign-in')
  signIn(@Body() form: SignInForm, @Ip() address: string, @Res() response: Response): Promise<void> {
    const next = localPath(form.next);
    return submitForm(
      response,
      async () => {
        await this.sessions.start(response, await this.passwords.signIn(form.email, form.password, address));
        response.redirect(303, next);
      },
      'accounts/sign-in',
      () => ({ title: 'Sign in', email: form.email, next }),
    );
  }

  @Post('sign-out')
  @Allow('signed-in')
  async signOut(@Res() response: Response): Promise<void> {
    await this.sessions.end(response);
    flash(response, 'You have signed out.');
    response.redirect(303, '/sign-in');
  }
}
