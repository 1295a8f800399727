import { describe, expect, it } from '@jest/globals';
import { letterOf } from './letter.js';

function letter(text: string, quote: string | null = null) {
  const notification = { id: 3, submissionId: 7, text, quote, path: '/submissions/7', at: 1 };
  return letterOf(notification, (path) => `https://greenroom.example.org${path}`);
}

describe('an e-mail', () => {
  it('has a subject of one line, whatever the title holds', () => {
    expect(letter('a\r\nBcc: b@example.org\u2028c').subject).toBe('[Greenroom] a Bcc: b@example.org c');
  });

  it('gives a mail program no encoded word to decode', () => {
    expect(letter('=?utf-8?B?SGk=?=').subject).not.toContain('=?');
  });

  it('quotes every line of a comment, and then gives the link', () => {
    expect(letter('News', 'one\r\n\rtwo').text).toContain(
      '> one\n> \r> two\n\nhttps://greenroom.example.org/submissions/7\n',
    );
  });
});
