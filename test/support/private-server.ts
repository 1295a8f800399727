import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { requireProgram } from './programs.js';

/** Reads the server's current pid, and clears up when its input closes, however the tests' process ends. */
const WATCHDOG = 'while read -r line; do pid=$line; done; [ -z "$pid" ] || kill -9 "$pid"; rm -rf "$1"';

export async function freePort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), 'close');
  return port;
}

interface Recipe {
  program: string;
  args: (folder: string, port: number) => string[];
  /** What the program prints once it takes connections. */
  ready: RegExp;
}

/** A server of the tests' own, in a temporary folder and on a free loopback port. */
export class PrivateServer {
  readonly folder: string;
  port = 0;
  private readonly watchdog;
  private server?: ChildProcess;

  constructor(private readonly recipe: Recipe) {
    this.folder = mkdtempSync(join(tmpdir(), `greenroom-${recipe.program}-`));
    this.watchdog = spawn('sh', ['-c', WATCHDOG, 'watchdog', this.folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
  }

  /** Another process can take a free port before the server does, hence the retries. */
  async start(prepare?: () => Promise<unknown>) {
    try {
      await prepare?.();
      for (let attempt = 1; !this.server; attempt++) {
        this.port = await freePort();
        await this.resume().catch((error: unknown) => {
          if (attempt === 3 || !/already in use/i.test(String(error))) throw error;
        });
      }
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Kills the server, runs `whileDown`, and starts it again on the same port and folder. */
  async restart(whileDown?: () => Promise<unknown>) {
    await this.kill();
    try {
      await whileDown?.();
    } finally {
      await this.resume();
    }
  }

  async stop() {
    await this.kill();
    if (this.watchdog.stdin.writableEnded) return;
    this.watchdog.stdin.end();
    await once(this.watchdog, 'exit');
  }

  private resume() {
    const { program, args, ready } = this.recipe;
    const server = spawn(requireProgram(program), args(this.folder, this.port), {
      cwd: this.folder,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.server = server;
    this.watchdog.stdin.write(`${server.pid ?? ''}\n`);
    return new Promise<void>((resolve, reject) => {
      let output = '';
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (chunk: Buffer) => {
          output = output.slice(-4000) + chunk.toString();
          if (ready.test(output)) resolve();
        });
      }
      server.on('error', reject).on('close', () => {
        this.server = undefined;
        this.watchdog.stdin.write('\n');
        reject(new Error(`${program} did not start:\n${output}`));
      });
    });
  }

  private async kill() {
    if (this.server?.kill('SIGKILL')) await once(this.server, 'close');
  }
}
