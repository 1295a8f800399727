import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { type IncomingMessage, request as forward } from 'node:http';
import { createServer, request } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export const TLS_PROGRAMS = ['openssl'];

/** Ends TLS on loopback, with a certificate of its own, as a reverse proxy does. Set `upstream` before use. */
export async function startTlsProxy() {
  const make =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -days 1 -subj /CN=localhost';
  const pem = execFileSync('openssl', [...make.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    stdio: 'pipe',
  });
  const server = createServer({ key: pem, cert: pem }, (incoming, outgoing) => {
    const visitors = [incoming.headers['x-forwarded-for'] ?? [], incoming.socket.remoteAddress].flat();
    const headers = {
      ...incoming.headers,
      'x-forwarded-for': visitors.join(', '),
      'x-forwarded-proto': 'https',
    };
    const onward = forward(proxy.upstream + incoming.url!, { method: incoming.method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;

  /** A visitor, whose loopback address is not the proxy's. With a body it posts. */
  async function ask(path: string, headers: Record<string, string> = {}, body?: string) {
    const options = {
      ca: pem,
      localAddress: '127.0.0.2',
      agent: false,
      method: body === undefined ? 'GET' : 'POST',
      headers,
    };
    const [answer] = (await once(request(url + path, options).end(body), 'response')) as [IncomingMessage];
    return { status: answer.statusCode!, headers: answer.headers, text: await text(answer) };
  }

  const proxy = { url, upstream: '', ask, stop: () => once(server.close(), 'close') };
  return proxy;
}
