import { type CatalogView, checkAll, storeCatalog, type Target } from '../checks/index.js';
import {
  type FetchFile,
  type InputFile,
  openBundle,
  type ReadingLimits,
  type ReadingOptions,
} from '../formats/index.js';
import { Editor, loadBundle, Staging } from '../staging/index.js';
import { FixLog, type LoggedFix } from './fix-log.js';
import { renamesAfter } from './later-names.js';
import { keepReplaySummary } from './replay-summary.js';
import { replayFixes } from './replay.js';
import { questionStaleMarks } from './stale-marks.js';
import { readingOptionsOf } from './types/reading.fixes.js';

export interface StageRequest {
  /** Where to build the staging file. Nothing may be there yet. */
  path: string;
  files: readonly InputFile[];
  /** Just the kind, for files that are checked without a server. */
  target: Target | Pick<Target, 'kind'>;
  catalog?: CatalogView;
  /** An earlier staging file of the submission, whose fix log is carried over and replayed. */
  earlier?: Staging;
  /** For files that have no fix log. */
  options?: ReadingOptions;
  revision?: number;
  limits: ReadingLimits;
  scratchDir: string;
  fetchFile?: FetchFile;
  progress?: (fraction: number, activity: string) => void;
}

function rereadingFixes(staging: Staging): LoggedFix[] {
  const log = new FixLog(staging);
  const rereading = log.steps().filter(({ state, rereads }) => rereads && state === 'applied');
  return rereading.flatMap(({ id }) => log.fixes(id));
}

/** The reading options that the applied steps of a log come to. */
export function readingOptionsIn(staging: Staging): ReadingOptions {
  return readingOptionsOf(rereadingFixes(staging).map(({ fix }) => fix));
}

function replayLog(earlier: Staging, staging: Staging): void {
  const [from, to] = [new FixLog(earlier), new FixLog(staging)];
  questionStaleMarks(staging, rereadingFixes(earlier));
  for (const step of from.steps()) {
    const logged = from.fixes(step.id);
    if (step.state !== 'applied') {
      to.put(step, logged);
      continue;
    }
    const editor = new Editor(staging, step.id);
    const { fixes, ...result } = replayFixes(editor, step.id, logged, () => renamesAfter(from, step.id));
    to.put({ ...step, ...result }, fixes);
  }
  keepReplaySummary(
    staging,
    to.steps().filter(({ state }) => state === 'applied'),
  );
}

/** Reads, replays and checks: from uploaded files to a complete staging file. A fault in the data never throws. */
export async function stageFiles(request: StageRequest): Promise<void> {
  const { files, target, catalog, earlier, limits, scratchDir, fetchFile, progress } = request;
  const { kind } = target;
  progress?.(0, 'Unpacking the files');
  const options = earlier ? readingOptionsIn(earlier) : (request.options ?? {});
  const bundle = await openBundle({ files, kind, options, limits, scratchDir, fetchFile });
  const staging = new Staging(request.path, 'build');
  try {
    const onLoad = (fraction: number): void => progress?.(0.1 + 0.55 * fraction, 'Reading the tables');
    await loadBundle(staging, bundle, { kind, limits, scratchDir, progress: onLoad });
    staging.meta.set('revision', request.revision ?? 1);
    if (catalog && 'species' in target) await storeCatalog(staging, target, catalog);
    if (earlier) {
      progress?.(0.65, 'Replaying your fixes');
      staging.transaction(() => replayLog(earlier, staging));
    }
    progress?.(0.7, 'Checking');
    checkAll(staging, (fraction) => progress?.(0.7 + 0.3 * fraction, 'Checking'));
  } finally {
    staging.close();
  }
}
