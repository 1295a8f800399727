export const USER_ROLES = ['submitter', 'curator', 'analyst', 'admin'] as const;
export type UserRole = (typeof USER_ROLES)[number];

/** The signed-in person for whom something is done. */
export interface Actor {
  id: number;
  email: string;
  /** The name to show: the e-mail address, unless they gave another. */
  name: string;
  role: UserRole;
}

export const CURATING_ROLES = ['curator', 'admin'] as const satisfies readonly UserRole[];

export function curates(actor: Actor | undefined): boolean {
  return CURATING_ROLES.some((role) => role === actor?.role);
}
