import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

interface Mail {
  /** From the envelope, which is where it really goes. */
  to: string[];
  head: string;
  body: string;
}

function bodyOf(head: string, raw: string) {
  if (/^Content-Transfer-Encoding: base64/im.test(head)) return Buffer.from(raw, 'base64').toString();
  if (!/^Content-Transfer-Encoding: quoted-printable/im.test(head)) return raw;
  return decodeURIComponent(raw.replaceAll('%', '%25').replaceAll('=\r\n', '').replaceAll('=', '%'));
}

/** A mail server on loopback that keeps what it is given. It has no mailbox for an address that starts with `nobody`. */
export async function startSmtp() {
  const received: Mail[] = [];
  const refused: string[] = [];
  let server: SMTPServer;
  let port = 0;

  async function start() {
    server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 100,
      onRcptTo({ address }, _, done) {
        if (!address.startsWith('nobody')) {
          done();
          return;
        }
        refused.push(address);
        done(Object.assign(new Error('No such mailbox'), { responseCode: 550 }));
      },
      onData(stream, { envelope }, done) {
        void text(stream).then((message) => {
          const at = message.indexOf('\r\n\r\n');
          const head = message.slice(0, at);
          const body = bodyOf(head, message.slice(at + 4)).replaceAll('\r\n', '\n');
          received.push({ to: envelope.rcptTo.map(({ address }) => address), head, body });
          done();
        });
      },
    });
    await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
    ({ port } = server.server.address() as AddressInfo);
  }

  await start();
  return {
    url: `smtp://127.0.0.1:${port}`,
    received,
    refused,
    /** Again, on the same port. */
    start,
    stop: () => new Promise<void>((resolve) => server.close(resolve)),
  };
}
