import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { TokenService, USER_ROLES, type UserRole, UserService } from '../../modules/accounts/index.js';
import { Settings, settingsSchema } from '../../modules/settings/index.js';
import { RemoteServer } from '../client/remote-server.js';
import type { RunningServer } from '../server.js';
import { DemoUser } from './demo-user.js';
import { populate } from './populate.js';
import { tour } from './tour.js';

/** Any other setting, of today or to come, could lead to a real installation. */
const HONOURED_SETTINGS = ['PORT', 'GREENROOM_GEMMA', 'GREENROOM_LOG_LEVEL'];

/** It changes this process's own environment, because the processes that run jobs inherit that. */
export function isolatedSettings(folder: string): Settings {
  for (const name of Object.keys(settingsSchema.shape)) {
    if (!HONOURED_SETTINGS.includes(name)) Reflect.deleteProperty(process.env, name);
  }
  process.env.GREENROOM_DATA_DIR = join(folder, 'data');
  process.env.GREENROOM_HOST = '127.0.0.1';
  // A line for each request would scroll the password and the links out of sight.
  if (!process.env.GREENROOM_LOG_LEVEL) process.env.GREENROOM_LOG_LEVEL = 'warn';
  return new Settings();
}

/** Gives a new server its people and submissions, and says where to find them. */
export async function furnish({ app, url }: RunningServer): Promise<string> {
  const password = randomBytes(8).toString('hex');
  const users = app.get(UserService);
  const emailOf = (role: UserRole): string => `${role}@example.org`;
  for (const role of USER_ROLES)
    await users.add({ email: emailOf(role), role, name: `Demo ${role}`, password });

  async function actingAs(role: UserRole): Promise<DemoUser> {
    const { id } = await users.getByEmail(emailOf(role));
    const token = await app.get(TokenService).create(id, 'Setting up the demo');
    return new DemoUser(new RemoteServer({ url, token }));
  }
  const cast = { submitter: await actingAs('submitter'), curator: await actingAs('curator') };
  return tour(url, password, await populate(cast));
}
