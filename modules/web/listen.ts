import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { Refusal } from '../refusal/index.js';
import type { Settings } from '../settings/index.js';

const DRAIN_MS = 15_000;

function explain(error: NodeJS.ErrnoException, host: string, port: number): Refusal {
  const message =
    error.code === 'EADDRINUSE'
      ? `Port ${port} on ${host} is already in use. Stop the program that has it, or set PORT to another number.`
      : `Cannot listen on port ${port} of ${host} (${error.code ?? error.message}). Check GREENROOM_HOST and PORT.`;
  return new Refusal('unavailable', message);
}

/** `drain` stops listening, and gives the requests under way a while to finish. */
export async function listen(
  server: Server,
  settings: Settings,
): Promise<{ port: number; drain: () => Promise<void> }> {
  const { GREENROOM_HOST: host, PORT: port } = settings.env;
  // A large upload may take hours, so it is silence that ends a request and not its length.
  server.requestTimeout = 0;
  server.timeout = 300_000;
  // Longer than a proxy's usual minute, so that the proxy never reuses a connection as it closes.
  server.keepAliveTimeout = 65_000;

  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw explain(error as NodeJS.ErrnoException, host, port);
  });

  const drain = async (): Promise<void> => {
    const deadline = Date.now() + DRAIN_MS;
    const sweep = setInterval(() => {
      server.closeIdleConnections();
      // Browsers open spare connections, which Node does not count as idle.
      for (const socket of sockets) if (socket.bytesRead === 0 || Date.now() > deadline) socket.destroy();
    }, 50);
    await once(server.close(), 'close');
    clearInterval(sweep);
  };
  return { port: (server.address() as AddressInfo).port, drain };
}
