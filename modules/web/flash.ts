import type { Response } from 'express';

const COOKIE = 'greenroom-flash';
/** Browsers drop a cookie of over 4 kB, and a character can take nine bytes once encoded. */
const MOST_CHARACTERS = 400;

/** Leaves a message for the next page. Call it before a redirect. */
export function flash(response: Response, message: string): void {
  const text = message.length > MOST_CHARACTERS ? `${message.slice(0, MOST_CHARACTERS)}…` : message;
  // Going through bytes mends a character that was cut in half, which could not be encoded.
  response.cookie(COOKIE, Buffer.from(text).toString(), {
    httpOnly: true,
    sameSite: 'lax',
    secure: response.req.secure,
    maxAge: 60_000,
  });
}

export function takeFlash(response: Response): string | undefined {
  const message = (response.req.cookies as Record<string, unknown> | undefined)?.[COOKIE];
  if (typeof message !== 'string') return undefined;
  response.clearCookie(COOKIE);
  return message;
}
