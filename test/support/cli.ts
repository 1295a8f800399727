import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/greenroom.js', import.meta.url));

const LIBRARY_CACHE = fileURLToPath(new URL('library-cache.cjs', import.meta.url));

export type Env = Record<string, string | undefined>;
export type CliProcess = ReturnType<typeof spawnCli>;

/** The developer's own settings must never point a test at their real database. */
function neutralEnv() {
  const isSetting = /^(GREENROOM_|DATABASE_URL$|REDIS_URL$|SMTP_URL$|PORT$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting.test(name)));
}

/** The benchmark has no run folder, and so measures processes as users start them. */
function withLibraryCache(env: Env) {
  if (!env.TEST_RUN_FOLDER) return env;
  return { ...env, NODE_OPTIONS: `--require=${JSON.stringify(LIBRARY_CACHE)} ${env.NODE_OPTIONS ?? ''}` };
}

/** Starts the built command, as a user would. `within` is a command that ends by becoming it. */
export function spawnCli(
  args: string[],
  options: { env?: Env; cwd?: string; input?: string; within?: string[] } = {},
) {
  const main = options.env?.TEST_PROGRAM ?? MAIN;
  const [program, ...rest] = [...(options.within ?? []), process.execPath, main, ...args];
  const child = spawn(program!, rest, {
    cwd: options.cwd,
    env: withLibraryCache({ ...neutralEnv(), ...options.env }),
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  child.stdin.end(options.input);
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
  });

  /** Waits for text on either stream, and fails if the process ends first. */
  function waitFor(pattern: RegExp) {
    return new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => {
        const found = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (!found) return;
        child.stdout.off('data', look);
        child.stderr.off('data', look);
        resolve(found);
      };
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      look();
      ended.then(({ code, stderr }) => {
        reject(
          new Error(`greenroom ${args.join(' ')} ended with ${code} before printing ${pattern}:\n${stderr}`),
        );
      }, reject);
    });
  }

  function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    return ended;
  }

  return { child, output, ended, waitFor, stop };
}

/** Runs the built command to its end, giving `{ code, stdout, stderr }`. */
export function runCli(args: string[], options: Parameters<typeof spawnCli>[1] = {}) {
  return spawnCli(args, options).ended;
}
