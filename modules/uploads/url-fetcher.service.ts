import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { fileNameOfUrl } from '../formats/index.js';
import { Settings } from '../settings/index.js';
import { counted, formatCount, quoted } from '../words/index.js';
import { type ReceivedFile, UploadStore } from './upload.store.js';

const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const DEFAULT_PORTS: Partial<Record<string, string>> = { 'http:': '80', 'https:': '443' };

/** Its message completes “…, which was not fetched, because”. */
export class FetchRefusal extends Error {}

export const OVER_QUOTA = 'it would take the submitter over their quota';

export interface FetchAllowance {
  bytes: number;
  /** What is left of the submitter's quota. */
  quotaBytes: number;
  /** From `startClock`. */
  clock: AbortSignal;
}

/** Fetches files from the hosts that the admin has listed, and never sends a request to any other. */
@Injectable()
export class UrlFetcher {
  constructor(
    private readonly settings: Settings,
    private readonly store: UploadStore,
  ) {}

  startClock(): AbortSignal {
    return AbortSignal.timeout(this.settings.env.GREENROOM_FETCH_SECONDS * 1000);
  }

  /** Throws a FetchRefusal for anything but a failure of this machine. */
  async fetch(url: string, allowance: FetchAllowance): Promise<ReceivedFile> {
    const { GREENROOM_FETCH_SECONDS: seconds, GREENROOM_MAX_UPLOAD_BYTES: limit } = this.settings.env;
    const requireRoom = (bytes: number): void => {
      if (bytes > allowance.quotaBytes) throw new FetchRefusal(OVER_QUOTA);
      if (bytes <= allowance.bytes) return;
      throw new FetchRefusal(`it would take the submission over the limit of ${formatCount(limit)} bytes`);
    };
    const finished = new AbortController();
    try {
      const response = await this.follow(url, AbortSignal.any([allowance.clock, finished.signal]));
      if (response.status !== 200 || !response.body)
        throw new FetchRefusal(`its host answered with the status ${response.status}`);
      requireRoom(Number(response.headers.get('Content-Length') ?? 0));
      const name =
        fileNameOfUrl(url)
          .replace(/\p{Cc}/gu, '')
          .trim()
          .slice(-255) || 'fetched';
      let bytes = 0;
      return await this.store.receive(name, Readable.from(response.body), (more) =>
        requireRoom((bytes += more)),
      );
    } catch (error) {
      if (error instanceof FetchRefusal) throw error;
      if (allowance.clock.aborted) throw new FetchRefusal(`fetching took over ${counted(seconds, 'second')}`);
      // This is how fetch reports every failure of the network.
      if (error instanceof TypeError) throw new FetchRefusal('the connection to its host failed');
      throw error;
    } finally {
      finished.abort();
    }
  }

  private async follow(given: string, signal: AbortSignal): Promise<Response> {
    let url = this.permitted(URL.parse(given), 'it');
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await fetch(url, { redirect: 'manual', signal });
      const location = response.headers.get('Location');
      if (!REDIRECTS.includes(response.status) || location === null) return response;
      await response.body?.cancel();
      url = this.permitted(URL.parse(location, url.href), 'it redirects to an address that');
    }
    throw new FetchRefusal(`it redirects more than ${MOST_REDIRECTS} times`);
  }

  /** A host that is listed without a port stands for its default ports only. */
  private permitted(url: URL | null, subject: string): URL {
    const defaultPort = url && DEFAULT_PORTS[url.protocol];
    if (!url || !defaultPort) throw new FetchRefusal(`${subject} is not an http or https address`);
    if (url.username || url.password) throw new FetchRefusal(`${subject} holds a user name or password`);
    const spellings = [url.host, `${url.hostname}:${url.port || defaultPort}`];
    if (this.settings.env.GREENROOM_FETCH_HOSTS.some((host) => spellings.includes(host))) return url;
    throw new FetchRefusal(
      `${subject} is on ${quoted(url.host)}, which the admin has not listed in GREENROOM_FETCH_HOSTS`,
    );
  }
}
