import { existsSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { outlineOf, PAGES, ROOT, textOf } from './manual.js';

function resolves(link: string, from: string) {
  const target = new URL(link, new URL(from, ROOT));
  if (!existsSync(target)) return false;
  return target.hash === '' || outlineOf(target.href).anchors.includes(target.hash.slice(1));
}

function matches(page: string, pattern: RegExp) {
  return Array.from(textOf(page).matchAll(pattern), ([, found]) => found!);
}

describe.each(PAGES)('%s', (page) => {
  it('links only to files and headings that exist', () => {
    expect(matches(page, /\]\((?!https?:)([^)]+)\)/g).filter((link) => !resolves(link, page))).toEqual([]);
  });

  it('names only source files that exist', () => {
    const paths = matches(page, /`((?:bench|deploy|migrations|modules|scripts|src|test|views)\/[\w./-]*)`/g);
    expect(paths.filter((path) => !resolves(path, 'README.md'))).toEqual([]);
  });
});

it('lists every page in the README', () => {
  expect(matches('README.md', /^\| \[.+\]\((.+)\)/gm).sort()).toEqual(PAGES.slice(1).sort());
});
