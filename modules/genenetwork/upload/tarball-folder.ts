import { mkdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  type InputFile,
  type ReadingLimits,
  unpackArchive,
  type UnpackedArchive,
} from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { quoted } from '../../words/index.js';

export interface TarballFolder {
  path: string;
  files: UnpackedArchive['files'];
}

const BAD_NAME = /^(ENAMETOOLONG|ENOTDIR|EEXIST|EISDIR|ENOTEMPTY|EBUSY|EINVAL|EILSEQ|ERR_INVALID_ARG_VALUE)$/;

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

/** A token stands for the whole content, so an archive that cannot be unpacked whole is refused. */
export async function unpackTarball(
  file: InputFile,
  limits: ReadingLimits,
  scratchDir: string,
): Promise<TarballFolder> {
  const { files: entries, problems } = await unpackArchive({ file, limits, scratchDir });
  const [problem] = problems;
  if (problem) {
    const where = problem.file === file.name ? '' : `${quoted(problem.file ?? '', 120)}: `;
    throw new Refusal(
      problem.rule === 'limit.exceeded' ? 'over-limit' : 'malformed',
      where + problem.message,
    );
  }
  if (entries.length === 0)
    throw new Refusal(
      'malformed',
      'The archive is empty. Pack metadata.json and the phenotype file into it.',
    );

  // No entry is a link or leaves the archive, so the names are safe as paths. Of two namesakes the later wins, as in tar.
  const folder: TarballFolder = { path: join(scratchDir, 'content'), files: [] };
  for (const entry of new Map(entries.map((each) => [each.name, each])).values()) {
    const path = join(folder.path, entry.name);
    try {
      await mkdir(dirname(path), { recursive: true });
      await rename(entry.path, path);
    } catch (error) {
      if (!BAD_NAME.test(codeOf(error))) throw error;
      throw new Refusal(
        'malformed',
        `${quoted(entry.name, 120)} cannot be the path of a file. Rename it, and pack the files again.`,
      );
    }
    folder.files.push({ ...entry, path });
  }
  return folder;
}

/** A folder that is there already has the same content, and stays. */
export async function keepFolder({ path }: TarballFolder, destination: string): Promise<void> {
  await mkdir(dirname(destination), { recursive: true });
  try {
    await rename(path, destination);
  } catch (error) {
    if (!/^(ENOTEMPTY|EEXIST)$/.test(codeOf(error))) throw error;
  }
}
