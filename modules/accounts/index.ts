export {
  ACCESS,
  type Actor,
  Allow,
  type Audience,
  curates,
  CURATING_ROLES,
  CurrentActor,
  USER_ROLES,
  type UserRole,
} from '../web/index.js';
export { toActor, User } from './accounts.entity.js';
export * from './accounts.module.js';
export * from './invitation.service.js';
export { digestOf, newSecret } from './secret.js';
export * from './setup.service.js';
export * from './token.service.js';
export * from './user.service.js';
