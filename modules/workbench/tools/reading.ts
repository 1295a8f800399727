import { readingOptionsIn } from '../../fixes/index.js';
import {
  type Bundle,
  type Encoding,
  type FileOptions,
  previewReading,
  type ReadingLimits,
  type ReadingPreview,
} from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Staging } from '../../staging/index.js';
import { quoted } from '../../words/index.js';

export type ReadFile = Bundle['entries'][number] & {
  /** What `read-as` fixes have said of it. */
  chosen: FileOptions;
  /** How it was read in the end, if it was. */
  readAs?: FileOptions;
};

export interface Reading {
  controlFile?: string;
  files: ReadFile[];
}

export function readingOf(staging: Staging): Reading {
  const { controlFile, entries } = staging.bundle();
  const chosen = new Map(Object.entries(readingOptionsIn(staging).files ?? {}));
  const read = new Map(
    staging.sources
      .files()
      .map(({ name, role, transposed, headerLine, readAs, chosen }) => [
        name,
        { role, transposed, headerLine: chosen.headerLine ?? headerLine, ...readAs } as FileOptions,
      ]),
  );
  const files = entries.map((entry) => ({
    ...entry,
    chosen: chosen.get(entry.name) ?? {},
    readAs: read.get(entry.name),
  }));
  return { controlFile, files };
}

export function previewOf(
  staging: Staging,
  name: string,
  changes: FileOptions,
  limits: ReadingLimits,
): ReadingPreview {
  const { kind, study, entries } = staging.bundle();
  if (!entries.some((entry) => entry.name === name)) {
    throw new Refusal('absent', `This submission has no file ${quoted(name)}. It may have been replaced.`);
  }
  const excerpt = staging.sources.excerpt(name);
  if (!excerpt) {
    const problems = staging.sources.problems().filter(({ file }) => file === name);
    return { lines: [], problems, partial: false };
  }
  // The byte that told the encoding may lie beyond the excerpt.
  const found = excerpt.whole ? undefined : staging.sources.files().find((file) => file.name === name);
  const known = found && { encoding: found.readAs.encoding as Encoding };
  return previewReading(
    excerpt,
    { ...known, ...changes },
    { kind, limits, sexAttribute: study.sex?.attribute },
  );
}
