import create from './001-create.js';

/** A staging file's `user_version` is the number of these that it has had. */
export const STAGING_MIGRATIONS: readonly string[] = [create];
