import { posix } from 'node:path';
import { isLitter } from './archives/archive-entry.js';
import type { UnpackedArchive } from './archives/unpack-archive.js';
import type { StudyFacts } from './bundle.js';

/** What an archive's control file says of the study, without opening any table. Staging reports its faults. */
export async function readStudyFacts(files: UnpackedArchive['files']): Promise<StudyFacts> {
  const candidates = files.filter(({ name }) => /\.(json|ya?ml)$/i.test(name) && !isLitter(name));
  const named = candidates.filter(({ name }) => posix.basename(name).toLowerCase() === 'metadata.json');
  const file = [named, candidates].find((each) => each.length === 1)?.[0];
  if (!file) return {};
  const { readControlFile } = await import('./control/control-file.js');
  return (await readControlFile(file, 'phenotypes', undefined)).control?.study ?? {};
}
