import { PrivateServer } from './private-server.js';

export const REDIS_PROGRAMS = ['redis-server'];
export type Redis = Awaited<ReturnType<typeof startRedis>>;

/** It saves nothing, so it is empty after a restart. */
export async function startRedis() {
  const server = new PrivateServer({
    program: 'redis-server',
    args: (folder, port) => ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', ''],
    ready: /Ready to accept connections/,
  });
  await server.start();
  return {
    url: `redis://127.0.0.1:${server.port}`,
    restart: (whileDown?: () => Promise<unknown>) => server.restart(whileDown),
    stop: () => server.stop(),
  };
}
