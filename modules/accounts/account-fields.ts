import { isEmail } from 'class-validator';
import { Refusal } from '../refusal/index.js';
import { USER_ROLES, type UserRole } from '../web/index.js';
import { nameKey, quoted } from '../words/index.js';

const LONGEST_NAME = 100;

export function readEmail(text: string): string {
  const email = nameKey(text);
  // An intranet address such as admin@localhost has no top-level domain.
  if (!/\p{C}/u.test(email) && isEmail(email, { require_tld: false })) return email;
  throw new Refusal('malformed', `${quoted(text)} is not an e-mail address, such as name@example.org.`, {
    field: 'email',
  });
}

export function readRole(text: string): UserRole {
  const role = USER_ROLES.find((each) => each === text);
  if (role) return role;
  throw new Refusal('malformed', `${quoted(text)} is not a role. Choose one of ${USER_ROLES.join(', ')}.`, {
    field: 'role',
  });
}

/** A name on one line, or null for a blank. */
export function readName(text = '', field = 'name'): string | null {
  const name = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (name.length <= LONGEST_NAME) return name || null;
  throw new Refusal('malformed', `Shorten the name to ${LONGEST_NAME} characters or fewer.`, { field });
}
