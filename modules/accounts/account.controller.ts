import { Body, Controller, Get, Ip, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, flash, IdPipe, PublicUrl, submitForm } from '../web/index.js';
import { NameForm, PasswordForm, TokenForm } from './accounts.dto.js';
import { SHORTEST_PASSWORD } from './password.js';
import { PasswordService } from './password.service.js';
import { SessionService } from './session.service.js';
import { TokenService } from './token.service.js';
import { UserService } from './user.service.js';

const VIEW = 'accounts/account';

@Controller('account')
@Allow('signed-in')
export class AccountController {
  constructor(
    private readonly users: UserService,
    private readonly passwords: PasswordService,
    private readonly sessions: SessionService,
    private readonly tokens: TokenService,
    private readonly publicUrl: PublicUrl,
  ) {}

  @Get()
  @Render(VIEW)
  async page(@CurrentActor() actor: Actor): Promise<object> {
    return {
      title: 'Your account',
      name: actor.name === actor.email ? '' : actor.name,
      tokens: await this.tokens.list(actor.id),
      shortest: SHORTEST_PASSWORD,
      exampleUrl: this.publicUrl.of('/api/v1/me'),
    };
  }

  @Post('name')
  rename(@CurrentActor() actor: Actor, @Body() { name }: NameForm, @Res() response: Response): Promise<void> {
    const action = async (): Promise<void> => {
      await this.users.rename(actor.id, name);
      this.done(response, 'Your name is saved.');
    };
    return submitForm(response, action, VIEW, async () => ({ ...(await this.page(actor)), name }));
  }

  @Post('password')
  changePassword(
    @CurrentActor() actor: Actor,
    @Body() form: PasswordForm,
    @Ip() address: string,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      await this.passwords.change(actor, form, address);
      await this.sessions.start(response, actor.id);
      this.done(response, 'Your password is changed, and your other browsers are signed out.');
    };
    return submitForm(response, action, VIEW, () => this.page(actor));
  }

  /** Answers with the page itself, since a redirect would have to keep the token somewhere. */
  @Post('tokens')
  createToken(
    @CurrentActor() actor: Actor,
    @Body() { tokenName }: TokenForm,
    @Res() response: Response,
  ): Promise<void> {
    const action = async (): Promise<void> => {
      const newToken = await this.tokens.create(actor.id, tokenName);
      response.render(VIEW, { ...(await this.page(actor)), newToken });
    };
    return submitForm(response, action, VIEW, async () => ({ ...(await this.page(actor)), tokenName }));
  }

  @Post('tokens/:id/revoke')
  async revokeToken(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Res() response: Response,
  ): Promise<void> {
    await this.tokens.revoke(actor.id, id);
    this.done(response, 'The token is revoked.');
  }

  private done(response: Response, message: string): void {
    flash(response, message);
    response.redirect(303, '/account');
  }
}
