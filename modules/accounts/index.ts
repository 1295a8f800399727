export {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  USER_ROLES,
  type UserRole,
} from '../web/index.js';
export { toActor, User } from './accounts.entity.js';
export { accountsFeature, AccountsModule } from './accounts.module.js';
export { InvitationService } from './invitation.service.js';
export { digestOf, newSecret } from './secret.js';
export { SetupService } from './setup.service.js';
export { TokenService } from './token.service.js';
export { getEnabledUser, getUser, UserService } from './user.service.js';
