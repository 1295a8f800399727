import { Injectable } from '@nestjs/common';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { quoted } from '../words/index.js';
import { Turns } from './turns.js';
import { parseXml, type XmlElement } from './xml-element.js';

type Utility = 'esearch' | 'esummary' | 'efetch';
type Parameters = Record<string, string>;

interface Reply {
  status: number;
  text: string;
  retryAfterMs: number;
}

const ATTEMPTS = 3;
const LONGEST_PAUSE_MS = 10 * 60_000;

/** The message of an error that NCBI has put where an answer should be, whatever the status. */
function errorIn(text: string): string | undefined {
  if (!text.trimStart().startsWith('{')) return /<ERROR>([^<]*)/.exec(text)?.[1];
  try {
    const { error } = JSON.parse(text) as { error?: unknown };
    return typeof error === 'string' ? error : undefined;
  } catch {
    return undefined;
  }
}

function failure(what: string): Refusal {
  return new Refusal('unavailable', `NCBI ${what}. Try again later, or type the details yourself.`);
}

/** NCBI's E-utilities, used by their rules. Only jobs call it. */
@Injectable()
export class EUtilities {
  /** All are short, because someone is waiting at a form, and other look-ups are waiting for their turn. */
  readonly timing = { timeoutMs: 10_000, firstBackOffMs: 1000, patienceMs: 15_000 };
  private readonly turns: Turns;

  constructor(
    private readonly settings: Settings,
    store: WorkflowStore,
  ) {
    this.turns = new Turns(store);
  }

  /** Gives the root element, which must be called `root`. */
  xml(utility: Utility, parameters: Parameters, root: string): Promise<XmlElement> {
    return this.ask(utility, { ...parameters, retmode: 'xml' }, (text) => parseXml(text).all(root)[0]);
  }

  json<Answer>(utility: Utility, parameters: Parameters, read: (json: unknown) => Answer): Promise<Answer> {
    return this.ask(utility, { ...parameters, retmode: 'json' }, (text) => read(JSON.parse(text)));
  }

  private async ask<Answer>(
    utility: Utility,
    parameters: Parameters,
    read: (text: string) => Answer | undefined,
  ): Promise<Answer> {
    const { status, text } = await this.persist(utility, parameters);
    const key = this.settings.env.GREENROOM_NCBI_API_KEY;
    const error = errorIn(text);
    if (error !== undefined)
      throw failure(`answered with the error ${quoted(key ? error.replaceAll(key, '…') : error, 200)}`);
    if (status !== 200) throw failure(`answered with status ${status}`);
    try {
      const answer = read(text);
      if (answer !== undefined) return answer;
    } catch {
      // A reply that was cut short is no better than one of the wrong shape.
    }
    throw failure('sent a reply that cannot be read');
  }

  /** A back-off holds every process, since the limit is on the installation. */
  private async persist(utility: Utility, parameters: Parameters): Promise<Reply> {
    const { timeoutMs, firstBackOffMs, patienceMs } = this.timing;
    const gapMs = Math.ceil(1000 / (this.settings.env.GREENROOM_NCBI_API_KEY ? 10 : 3)) + 1;
    for (let attempt = 1; ; attempt++) {
      const endTurn = await this.turns.take(timeoutMs + 1000, patienceMs);
      if (!endTurn) throw failure('is busy, or has asked for a pause');
      let pauseMs = gapMs;
      try {
        const reply = await this.send(utility, parameters);
        const isThrottled = reply.status === 429 || /rate limit/i.test(errorIn(reply.text) ?? '');
        if (!isThrottled && reply.status < 500) return reply;
        pauseMs = Math.max(gapMs, firstBackOffMs * 2 ** (attempt - 1), reply.retryAfterMs);
        if (attempt === ATTEMPTS || pauseMs > patienceMs) return reply;
      } finally {
        await endTurn(pauseMs);
      }
    }
  }

  /** POST takes any number of ids, and keeps the key out of logs of addresses. */
  private async send(utility: Utility, parameters: Parameters): Promise<Reply> {
    const {
      GREENROOM_NCBI_URL: base,
      GREENROOM_NCBI_EMAIL: email,
      GREENROOM_NCBI_API_KEY: key,
    } = this.settings.env;
    if (!email)
      throw new Refusal('conflict', 'NCBI look-ups are switched off for the process that runs jobs.');
    const signal = AbortSignal.timeout(this.timing.timeoutMs);
    try {
      const response = await fetch(`${base.replace(/\/$/, '')}/${utility}.fcgi`, {
        method: 'POST',
        body: new URLSearchParams({ ...parameters, tool: 'greenroom', email, ...(key && { api_key: key }) }),
        redirect: 'manual',
        signal,
      });
      const retryAfterMs = Math.ceil(Number(response.headers.get('Retry-After')) * 1000) || 0;
      return {
        status: response.status,
        text: await response.text(),
        retryAfterMs: Math.min(LONGEST_PAUSE_MS, retryAfterMs),
      };
    } catch {
      throw failure(signal.aborted ? 'did not answer in time' : 'cannot be reached');
    }
  }
}
