import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, describe, expect, it } from '@jest/globals';
import express from 'express';
import { sendDownload } from './download.js';

describe('sending a download', () => {
  let server: Server;
  let sent: Promise<unknown>;
  afterEach(() => {
    server.close().closeAllConnections();
  });

  async function download(chunks: Iterable<string>, fileName = 'a.tsv') {
    const app = express().get('/', (_request, response) => {
      sent = sendDownload(response, { fileName, contentType: 'text/plain' }, chunks).catch(
        (error: unknown) => {
          if (!response.headersSent) response.status(500).end();
          return error;
        },
      );
    });
    await once((server = app.listen(0, '127.0.0.1')), 'listening');
    return fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  }

  function* failingAfter(count: number) {
    for (let at = 0; at < count; at++) yield 'x'.repeat(100_000);
    throw new Error('broken');
  }

  it('sends every chunk under a name that is safe in a header and on a disk', async () => {
    const response = await download(['a\t', '', 'b\n'], '../"μ"\r\n.tsv');
    expect(await response.text()).toBe('a\tb\n');
    expect(response.headers.get('Content-Disposition')).toContain("filename*=UTF-8''..__%CE%BC___.tsv");
  });

  it('leaves room for an error page if the first chunk fails', async () => {
    const response = await download(failingAfter(0));
    expect([response.status, response.headers.get('Content-Disposition')]).toEqual([500, null]);
  });

  it('does not let part of a file pass for the whole', async () => {
    await expect(download(failingAfter(3)).then((response) => response.text())).rejects.toThrow();
    expect(await sent).toMatchObject({ message: 'broken' });
  });

  it('closes its source, without an error, when the client leaves', async () => {
    let closed = false;
    function* endless() {
      try {
        for (;;) yield 'x'.repeat(100_000);
      } finally {
        closed = true;
      }
    }
    await (await download(endless())).body!.cancel();
    expect([await sent, closed]).toEqual([undefined, true]);
  });
});
