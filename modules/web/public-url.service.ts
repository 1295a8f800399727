import { isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { Settings } from '../settings/index.js';

/** Makes links that leave the site. It never trusts a request's Host header, which the sender chooses. */
@Injectable()
export class PublicUrl {
  private port: number;

  constructor(private readonly settings: Settings) {
    this.port = settings.env.PORT;
  }

  of(path: string): string {
    return new URL(path, this.settings.env.GREENROOM_PUBLIC_URL ?? this.localUrl).href;
  }

  get isHttps(): boolean {
    return this.of('/').startsWith('https:');
  }

  /** Records the port that the system chose for PORT=0, and gives this process's own address. */
  listeningOn(port: number): string {
    this.port = port;
    return this.localUrl;
  }

  private get localUrl(): string {
    const host = this.settings.env.GREENROOM_HOST;
    if (host === '0.0.0.0' || host === '::') return `http://localhost:${this.port}`;
    return `http://${isIPv6(host) ? `[${host}]` : host}:${this.port}`;
  }
}
