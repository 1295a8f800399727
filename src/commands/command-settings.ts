import type { Settings } from '../../modules/settings/index.js';

/** The settings for a command that a person runs, who is told of any that look mistaken. */
export async function commandSettings(): Promise<Settings> {
  const settings = new (await import('../../modules/settings/index.js')).Settings();
  for (const warning of settings.warnings) console.error(warning);
  return settings;
}
