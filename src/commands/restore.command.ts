import type { Command } from 'commander';
import { commandSettings } from './command-settings.js';

async function run(folder: string): Promise<void> {
  const settings = await commandSettings();
  const { restore } = await import('../../modules/operations/index.js');
  const { takenAt } = await restore(settings, folder, (step) => console.error(`${step}…`));
  console.log(
    `Restored the installation as of ${takenAt} into ${settings.dataPath()}. Start it with greenroom serve.`,
  );
}

export function register(program: Command): void {
  program
    .command('restore')
    .description('check a backup, and load it into an empty data folder and database')
    .argument('<dir>', 'the folder that greenroom backup wrote')
    .action(run);
}
