import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Refusal, type RefusalReason } from '../../modules/refusal/index.js';
import { printable } from '../terminal/printable.js';
import type { ServerOptions } from './server-options.js';

const SILENCE_MINUTES = 10;
const REASONS: Partial<Record<number, RefusalReason>> = {
  401: 'unauthenticated',
  404: 'absent',
  409: 'conflict',
};

export interface RequestBody {
  type: string;
  bytes: number;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** A Greenroom server's API. Every failure is a Refusal, and the token never follows a redirect. */
export class RemoteServer {
  private readonly root: string;
  private readonly token: string;

  constructor({ url, token }: ServerOptions) {
    const address = URL.parse(url ?? '');
    if (!address || !/^https?:$/.test(address.protocol)) {
      throw new Refusal(
        'malformed',
        'Set GREENROOM_URL, or give --url, to an address such as https://greenroom.example.org.',
      );
    }
    this.root = address.origin + address.pathname.replace(/\/+$/, '');
    this.token = token?.trim() ?? '';
    if (!/^[!-~]+$/.test(this.token)) {
      throw new Refusal(
        'malformed',
        `Set GREENROOM_TOKEN, or give --token, to an API token. Make one at ${this.root}/account.`,
      );
    }
  }

  pageOf(submissionId: number): string {
    return `${this.root}/submissions/${submissionId}`;
  }

  addressOf(path: string): { url: string; headers: Record<string, string> } {
    return { url: `${this.root}/api/v1${path}`, headers: { Authorization: `Bearer ${this.token}` } };
  }

  get<Reply>(path: string): Promise<Reply> {
    return this.json('GET', path);
  }

  send<Reply>(method: string, path: string, fields: object): Promise<Reply> {
    const json = Buffer.from(JSON.stringify(fields));
    return this.json(method, path, { type: 'application/json', bytes: json.length, chunks: [json] });
  }

  async json<Reply>(method: string, path: string, body?: RequestBody): Promise<Reply> {
    const reply = parsed(await this.textOf(await this.open(method, path, body)));
    if (typeof reply === 'object' && reply !== null) return reply as Reply;
    throw new Refusal('unavailable', `${this.root} does not answer as Greenroom does. Check the address.`);
  }

  /** A successful answer, with its body still to be read. */
  async open(method: string, path: string, body?: RequestBody): Promise<IncomingMessage> {
    const { url, headers: credentials } = this.addressOf(path);
    const headers = {
      ...credentials,
      ...(body && { 'Content-Type': body.type, 'Content-Length': body.bytes }),
    };
    const start = this.root.startsWith('https:') ? httpsRequest : httpRequest;
    const request = start(url, { method, headers, agent: false, timeout: SILENCE_MINUTES * 60_000 });
    request.on('timeout', () => request.destroy(new Error(`no answer in ${SILENCE_MINUTES} minutes`)));
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const fail = (error: unknown): void => reject(this.lost(error));
      request.on('response', resolve).on('error', fail);
      if (body) pipeline(body.chunks, request).catch(fail);
      else request.end();
    });
    const {
      statusCode: status = 0,
      headers: { location },
    } = response;
    if (status < 300) return response;

    const problem = parsed(await this.textOf(response)) as { detail?: string } | null | undefined;
    // A refusal can come before all the files have gone.
    request.destroy();
    const otherwise = location
      ? `${this.root} redirects to ${location}. Give the server’s own address.`
      : `${this.root} answered with the status ${status}. Check the address, or try again later.`;
    throw new Refusal(REASONS[status] ?? 'unavailable', printable(problem?.detail ?? otherwise));
  }

  private textOf(response: IncomingMessage): Promise<string> {
    return text(response).catch((error: unknown) => Promise.reject(this.lost(error)));
  }

  private lost(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    const { code, message } = error as NodeJS.ErrnoException;
    return new Refusal(
      'unavailable',
      `The connection to ${this.root} failed (${code ?? message}). Check the address, and that the server is running.`,
    );
  }
}
