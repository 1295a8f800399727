import { setTimeout as sleep } from 'node:timers/promises';

export interface Reply {
  status: number;
  headers: Headers;
  text: string;
  /** The parsed text, if it is JSON. */
  body: any;
}

type Fields = Record<string, string>;

/** Makes requests and follows no redirect. An object goes as JSON; FormData, URLSearchParams and text as they are. */
export class Http {
  constructor(readonly url: string) {}

  async request(method: string, path: string, body?: unknown, headers: Fields = {}): Promise<Reply> {
    const asIs =
      body === undefined ||
      typeof body === 'string' ||
      body instanceof FormData ||
      body instanceof URLSearchParams;
    const response = await fetch(new URL(path, this.url), {
      method,
      redirect: 'manual',
      headers: { ...(asIs ? {} : { 'Content-Type': 'application/json' }), ...this.credentials(), ...headers },
      body: asIs ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = text !== '' && /[/+]json\b/.test(response.headers.get('Content-Type') ?? '');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  get(path: string) {
    return this.request('GET', path);
  }

  post(path: string, body?: unknown) {
    return this.request('POST', path, body);
  }

  patch(path: string, body?: unknown) {
    return this.request('PATCH', path, body);
  }

  delete(path: string, body?: unknown) {
    return this.request('DELETE', path, body);
  }

  /** Posts a page's form. */
  submit(path: string, fields: Fields = {}) {
    return this.post(path, new URLSearchParams(fields));
  }

  protected credentials(): Fields {
    return {};
  }
}

/** A script with an API token, which opens pages and posts their forms too. */
export class Client extends Http {
  constructor(
    url: string,
    readonly id: number,
    readonly email: string,
    readonly password: string,
    readonly token: string,
  ) {
    super(url);
  }

  /** Gives the job once it has ended, whichever way. */
  async waitForJob(id: number | string) {
    for (let pause = 25; ; pause = Math.min(250, pause * 1.5)) {
      const { status, text, body } = await this.get(`/api/v1/jobs/${id}`);
      if (status !== 200) throw new Error(`Job ${id} answered ${status}: ${text}`);
      if (!['queued', 'running'].includes(body.state)) return body;
      await sleep(pause);
    }
  }

  protected override credentials() {
    return { Authorization: `Bearer ${this.token}` };
  }
}

/** As much of a browser as forms need: it keeps cookies and sends the CSRF token. */
export class Visitor extends Http {
  constructor(
    url: string,
    readonly cookies = new Map<string, string>(),
  ) {
    super(url);
  }

  override async request(...args: Parameters<Http['request']>) {
    const reply = await super.request(...args);
    for (const cookie of reply.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie)!;
      if (value) this.cookies.set(name!, value);
      else this.cookies.delete(name!);
    }
    return reply;
  }

  /** Every page has the token, and the one for an unknown address is the same for everyone. */
  async csrfToken() {
    return /name="csrf-token" content="([^"]+)"/.exec((await this.get('/no-such-page')).text)![1]!;
  }

  override async submit(path: string, fields: Fields = {}) {
    return super.submit(path, { ...fields, _csrf: await this.csrfToken() });
  }

  protected override credentials() {
    return { Cookie: [...this.cookies].map((pair) => pair.join('=')).join('; ') };
  }
}

/** The secret that a page shows once: an invitation link or a new token. */
export function shownOnce({ status, text }: Reply) {
  const found = /<code id="(?:invitation-link|new-token)">([^<]+)</.exec(text);
  if (!found) throw new Error(`The page (${status}) shows no link or token:\n${text}`);
  return found[1]!;
}
