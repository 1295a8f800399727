import { Global, type MiddlewareConsumer, Module, type NestModule, type OnModuleInit } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import type { FeatureModule } from '../database/index.js';
import { Navigation } from '../web/index.js';
import { AccessGuard } from './access.guard.js';
import { AccountApiController } from './account-api.controller.js';
import { AccountLinkController } from './account-link.controller.js';
import { AccountController } from './account.controller.js';
import { AccountLink, ApiToken, PasswordAttempt, Session, User } from './accounts.entity.js';
import { AuthenticationMiddleware } from './authentication.middleware.js';
import { CsrfService } from './csrf.service.js';
import { InvitationService } from './invitation.service.js';
import { PasswordService } from './password.service.js';
import { SessionService } from './session.service.js';
import { SetupService } from './setup.service.js';
import { SignInController } from './sign-in.controller.js';
import { TokenService } from './token.service.js';
import { UserAdminController } from './user-admin.controller.js';
import { UserAdminService } from './user-admin.service.js';
import { UserService } from './user.service.js';

@Global()
@Module({
  controllers: [
    AccountApiController,
    AccountController,
    AccountLinkController,
    SignInController,
    UserAdminController,
  ],
  providers: [
    CsrfService,
    InvitationService,
    PasswordService,
    SessionService,
    SetupService,
    TokenService,
    UserAdminService,
    UserService,
    { provide: APP_GUARD, useClass: AccessGuard },
  ],
  exports: [InvitationService, TokenService, UserService],
})
export class AccountsModule implements NestModule, OnModuleInit {
  constructor(private readonly navigation: Navigation) {}

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(AuthenticationMiddleware).forRoutes('{*path}');
  }

  onModuleInit(): void {
    this.navigation.add({ label: 'People', href: '/admin/users', order: 90, roles: ['admin'] });
  }
}

export const accountsFeature: FeatureModule = {
  module: AccountsModule,
  workflowEntities: [AccountLink, ApiToken, PasswordAttempt, Session, User],
};
