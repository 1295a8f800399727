import { Body, Controller, Get, Param, Post, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { type Actor, Allow, CurrentActor, flash, IdPipe, submitForm, type UserRole } from '../web/index.js';
import { InviteForm, RoleForm } from './accounts.dto.js';
import { InvitationService } from './invitation.service.js';
import { UserAdminService } from './user-admin.service.js';

const LIST = 'accounts/users';
const PERSON = 'accounts/user';

const ROLES: Record<UserRole, string> = {
  submitter: 'Uploads and fixes data, and sees only their own submissions.',
  curator: 'Reviews submissions, approves them and keeps the catalog.',
  analyst: 'Explores and exports the data that is open to them.',
  admin: 'Does all that a curator does, and manages people.',
};

@Controller('admin/users')
@Allow(['admin'])
export class UserAdminController {
  constructor(
    private readonly users: UserAdminService,
    private readonly invitations: InvitationService,
  ) {}

  @Get()
  @Render(LIST)
  async list(): Promise<object> {
    const users = await this.users.list();
    const isAlone = users.length === 1;
    return {
      title: 'People',
      users,
      isAlone,
      roles: ROLES,
      form: { role: isAlone ? 'curator' : 'submitter' },
    };
  }

  @Post()
  invite(@Body() form: InviteForm, @Res() response: Response): Promise<void> {
    const action = async (): Promise<void> => {
      const invitation = await this.invitations.invite(form);
      response.render(LIST, { ...(await this.list()), invitation });
    };
    return submitForm(response, action, LIST, async () => ({ ...(await this.list()), form }));
  }

  @Get(':id')
  @Render(PERSON)
  async person(@Param('id', IdPipe) id: number): Promise<object> {
    const user = await this.users.get(id);
    return { title: user.name, user, roles: ROLES };
  }

  @Post(':id/role')
  changeRole(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Body() form: RoleForm,
    @Res() response: Response,
  ): Promise<void> {
    return this.change(response, id, async () => {
      const { name, role } = await this.users.changeRole(id, form.role);
      flash(response, `${name} now has the role ${role}.`);
      response.redirect(303, id === actor.id ? '/account' : '/admin/users');
    });
  }

  @Post(':id/disable')
  disable(@Param('id', IdPipe) id: number, @Res() response: Response): Promise<void> {
    return this.change(response, id, async () => {
      flash(response, `The account of ${(await this.users.disable(id)).name} is disabled.`);
      response.redirect(303, '/admin/users');
    });
  }

  @Post(':id/enable')
  async enable(@Param('id', IdPipe) id: number, @Res() response: Response): Promise<void> {
    flash(response, `The account of ${(await this.users.enable(id)).name} is enabled.`);
    response.redirect(303, '/admin/users');
  }

  @Post(':id/link')
  renewLink(@Param('id', IdPipe) id: number, @Res() response: Response): Promise<void> {
    return this.change(response, id, async () => {
      const invitation = await this.invitations.renew(id);
      response.render(PERSON, { ...(await this.person(id)), invitation });
    });
  }

  private change(response: Response, id: number, action: () => Promise<void>): Promise<void> {
    return submitForm(response, action, PERSON, () => this.person(id));
  }
}
