import { describe, expect, it } from '@jest/globals';
import { ignoreProblems } from './table-problem.js';
import { readText } from './text-file.js';

describe('readText', () => {
  const text = 'units: µg';
  it.each([
    ['utf-8', Buffer.from(text)],
    ['utf-8', Buffer.from(`\ufeff${text}`)],
    ['utf-16le', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['utf-16le', Buffer.from(text, 'utf16le')],
    ['utf-16be', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['windows-1252', Buffer.from(text, 'latin1')],
  ])('recognises %s (%#)', (_, bytes) => {
    expect(readText(bytes, undefined, ignoreProblems)).toBe(text);
  });

  it('follows a chosen encoding', () => {
    expect(readText(Buffer.from([0xa1, 0x43]), 'macintosh', ignoreProblems)).toBe('°C');
  });
});
