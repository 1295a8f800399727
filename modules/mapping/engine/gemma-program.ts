import { spawn } from 'node:child_process';
import { access, constants, stat } from 'node:fs/promises';
import { delimiter, resolve } from 'node:path';
import { Refusal } from '../../refusal/index.js';

const KEPT_OUTPUT = 8000;
const PROGRESS_BAR = /[= ]+\d+%\r?/g;

export interface GemmaProgram {
  path: string;
  /** Changes when the program is replaced. */
  stamp: string;
}

export interface GemmaCall {
  program: GemmaProgram;
  /** Where it runs. Arguments name files in here. */
  folder: string;
  threads: number;
  signal: AbortSignal;
}

/** GEMMA ran and gave no usable answer. */
export class GemmaFailure extends Refusal {
  constructor(
    what: string,
    readonly output: string,
  ) {
    super('unavailable', `GEMMA failed: ${what}. The log has what it printed.`);
  }
}

/** How many markers passed its filters, by what it printed. */
export function markersAnalysed(output: string): number | undefined {
  const count = /number of analyzed SNPs\S* *= *(\d+)/.exec(output)?.[1];
  return count === undefined ? undefined : Number(count);
}

/** `setting` is a path, or a name to look for on PATH. */
export async function findGemma(setting: string): Promise<GemmaProgram> {
  const folders = setting.includes('/') ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  for (const path of folders.map((folder) => resolve(folder, setting))) {
    const file = await access(path, constants.X_OK).then(
      () => stat(path),
      () => undefined,
    );
    if (file?.isFile()) return { path, stamp: `${file.size} ${file.mtimeMs}` };
  }
  throw new Refusal(
    'unavailable',
    'Mapping needs GEMMA, which this server lacks. An admin can install it with “apt install gemma” on Debian or Ubuntu, or set GREENROOM_GEMMA to where it is.',
  );
}

/** Gives the end of what it printed. However it ends, the process is gone by then. */
export async function runGemma(
  { program, folder, threads, signal }: GemmaCall,
  args: string[],
): Promise<string> {
  signal.throwIfAborted();
  const { PATH, LD_LIBRARY_PATH } = process.env;
  const child = spawn(program.path, args, {
    argv0: 'gemma',
    cwd: folder,
    env: { PATH, LD_LIBRARY_PATH, OPENBLAS_NUM_THREADS: String(threads), OMP_NUM_THREADS: String(threads) },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text.replace(PROGRESS_BAR, '')).slice(-KEPT_OUTPUT);
    });
  }
  const kill = (): void => {
    child.kill('SIGKILL');
    // If the program is a wrapper script, its own children would hold the pipes open.
    for (const stream of streams) stream.destroy();
  };
  signal.addEventListener('abort', kill);
  const fault = await new Promise<string | undefined>((ended) => {
    child.once('error', (error: NodeJS.ErrnoException) =>
      ended(`it could not be started (${error.code ?? 'no reason given'})`),
    );
    child.once('close', (status, killedBy) =>
      ended(
        status === 0
          ? undefined
          : killedBy
            ? `it was ended by ${killedBy}`
            : `it exited with status ${status ?? ''}`,
      ),
    );
  });
  signal.removeEventListener('abort', kill);
  signal.throwIfAborted();
  const printed = `$ gemma ${args.join(' ')}\n${output}`;
  if (fault) throw new GemmaFailure(fault, printed);
  return printed;
}
