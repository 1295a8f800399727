import { mkdir } from 'node:fs/promises';
import { HttpException, Injectable } from '@nestjs/common';
import type { DataStore } from '@tus/server';
import type { Request as HttpRequest, Response as HttpResponse } from 'express';
import type { Actor } from '../../accounts/index.js';
import { isDiskFull } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import { ResumableLocks } from './resumable-locks.service.js';
import { RESUMABLES_PATH } from './resumable.entity.js';
import { ResumableService } from './resumable.service.js';

const PROTOCOL_HEADER = /^(tus-|upload-|content-(type|length)$)/;
const EXPLANATIONS: Partial<Record<number, string>> = {
  409: 'Upload-Offset is not where the upload stands. Ask with HEAD, and go on from there.',
  412: 'Send the header Tus-Resumable: 1.0.0, as a tus client does.',
  413: 'This is more than the upload’s Upload-Length. Start a new upload with the right length.',
};

/** The request as tus needs it. Its body is pulled, so that a slow disk slows the sender. */
function forTus(request: HttpRequest, id = ''): Request {
  const headers = Object.entries(request.headers).filter(([name]) => PROTOCOL_HEADER.test(name));
  const hasBody = request.method === 'POST' || request.method === 'PATCH';
  return new Request(`http://localhost${RESUMABLES_PATH}/${id}`, {
    method: request.method,
    headers: headers as [string, string][],
    body: hasBody ? request.iterator({ destroyOnReturn: false }) : undefined,
    duplex: 'half',
  });
}

/** Speaks the tus protocol for a person whom the guards have let in. */
@Injectable()
export class TusService {
  private datastore?: DataStore;

  constructor(
    private readonly settings: Settings,
    private readonly resumables: ResumableService,
    private readonly locks: ResumableLocks,
  ) {}

  async answer(actor: Actor, request: HttpRequest, response: HttpResponse, id?: string): Promise<void> {
    response.setHeader('Tus-Resumable', '1.0.0');
    if (id !== undefined) await this.resumables.ownedBy(actor, id);
    const reply = await this.handle(actor, request, id);
    for (const [name, value] of reply.headers) {
      // No other site may call the API, so the library's offers of that are left out.
      if (!/^(access-control-|content-)/.test(name)) response.setHeader(name, value);
    }
    if (reply.ok) return void response.status(reply.status).end();
    // tus gives 403 for a missing header, which here would say that the person is not allowed.
    const status = reply.status === 403 ? 400 : reply.status;
    throw new HttpException(EXPLANATIONS[status] ?? (await reply.text()).trim(), status);
  }

  private async handle(actor: Actor, request: HttpRequest, givenId?: string): Promise<Response> {
    // Jobs and commands load this module too, and have no use for the library.
    // One after the other: in the bundle the store requires the library, which Node refuses while it is loading.
    const { Server } = await import('@tus/server');
    const { TusStore } = await import('./tus.store.js');
    await mkdir(this.resumables.folder, { recursive: true });
    let id = givenId;
    let failure: Error | undefined;
    const server = new Server({
      path: RESUMABLES_PATH,
      datastore: (this.datastore ??= new TusStore(this.resumables)),
      locker: this.locks,
      lockDrainTimeout: 100,
      maxSize: this.settings.env.GREENROOM_MAX_UPLOAD_BYTES,
      // A path is right behind any proxy, whatever it says of the host and the scheme.
      relativeLocation: true,
      namingFunction: async (_, metadata) => (id = await this.open(actor, request, metadata?.filename)),
      onResponseError: (_, error) => {
        if (error instanceof Error && !('status_code' in error)) failure = error;
        return undefined;
      },
    });
    const reply = await server.handleWeb(forTus(request, id));
    if (reply.ok) return reply;
    // What is left of the body is dropped, so that the sender gets to read the answer.
    request.removeAllListeners('readable').resume();
    // Nobody has the address of an upload that failed to start, and one that filled the disk would stop all other work.
    if (id && (id !== givenId || isDiskFull(failure))) await this.resumables.discard(id);
    if (failure && !request.readableAborted) throw failure;
    return reply;
  }

  private open(actor: Actor, request: HttpRequest, name?: string | null): Promise<string> {
    if (!name) throw new Refusal('malformed', 'Give the file’s name as “filename” in Upload-Metadata.');
    const length = request.get('Upload-Length') ?? '';
    if (!/^\d+$/.test(length))
      throw new Refusal('malformed', 'Give the file’s length in bytes as Upload-Length.');
    return this.resumables.open(actor, name, Number(length));
  }
}
