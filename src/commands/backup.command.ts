import type { Command } from 'commander';
import { counted } from '../../modules/words/index.js';
import { commandSettings } from './command-settings.js';

async function run(folder: string): Promise<void> {
  const settings = await commandSettings();
  const { backUp } = await import('../../modules/operations/index.js');
  const { manifest, faults } = await backUp(settings, folder, (step) => console.error(`${step}…`));
  const bytes = manifest.files.reduce((sum, file) => sum + file.bytes, 0);
  console.log(
    `Backed up the installation as of ${manifest.takenAt} to ${folder}: ${counted(manifest.files.length, 'file')}, ${counted(bytes, 'byte')}.`,
  );
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('copy the databases, staging files and uploads; the server may keep running')
    .argument('<dir>', 'a new or empty folder')
    .addHelpText(
      'after',
      '\nExit 0: done; 1: done, but the data folder has lost or damaged files; 2: no backup was made.',
    )
    .action(run);
}
