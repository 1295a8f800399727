import { Injectable } from '@nestjs/common';
import type { CookieOptions, Request, Response } from 'express';
import { PublicUrl } from './public-url.service.js';

/** Cookies that scripts cannot read, and that are as strict as the connection allows. */
@Injectable()
export class Cookies {
  constructor(private readonly publicUrl: PublicUrl) {}

  /** The prefix stops a neighbouring subdomain from planting the cookie. Browsers take it only over TLS. */
  fullName(name: string): string {
    return `${this.publicUrl.isHttps ? '__Host-' : ''}greenroom-${name}`;
  }

  options(request: Request): CookieOptions {
    return { httpOnly: true, sameSite: 'lax', path: '/', secure: request.secure || this.publicUrl.isHttps };
  }

  get(request: Request, name: string): string | undefined {
    const value = (request.cookies as Record<string, unknown> | undefined)?.[this.fullName(name)];
    return typeof value === 'string' ? value : undefined;
  }

  set(response: Response, name: string, value: string, maxAge: number): void {
    response.cookie(this.fullName(name), value, { ...this.options(response.req), maxAge });
  }

  clear(response: Response, name: string): void {
    response.clearCookie(this.fullName(name), this.options(response.req));
  }
}
