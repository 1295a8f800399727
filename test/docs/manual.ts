import { readdirSync, readFileSync } from 'node:fs';

export const ROOT = new URL('../../', import.meta.url);

/** Paths from the root. */
export const PAGES = [
  'README.md',
  ...readdirSync(new URL('docs/', ROOT))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const HEADING_OR_BLOCK =
  /^#+ (?<heading>.+)|^(?:<!-- Not run: (?<reason>.+) -->\n\n)?```(?<language>\w*)\n(?<code>[^]*?)^```/gm;

export function textOf(page: string) {
  return readFileSync(new URL(page, ROOT), 'utf8');
}

/** As GitHub makes it. */
function anchorOf(heading: string) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

/** A page's anchors, and its shell blocks, each with its `place`: the page and the anchor above it. */
export function outlineOf(page: string) {
  const anchors: string[] = [];
  const blocks: { place: string; code: string; notRun: boolean }[] = [];
  for (const { groups } of textOf(page).matchAll(HEADING_OR_BLOCK)) {
    const { heading, reason, language = '', code = '' } = groups!;
    if (heading) anchors.push(anchorOf(heading));
    if (/^(sh|bash|shell|console)$/.test(language)) {
      blocks.push({ place: `${page}#${anchors.at(-1)}`, code, notRun: reason !== undefined });
    }
  }
  return { anchors, blocks };
}

export const SHELL_BLOCKS = PAGES.flatMap((page) => outlineOf(page).blocks);

/** The shell blocks under one heading, as one script. */
export function scriptAt(place: string) {
  const blocks = SHELL_BLOCKS.filter((block) => block.place === place && !block.notRun);
  if (blocks.length === 0) throw new Error(`There is no shell block to run at ${place}.`);
  return blocks.map(({ code }) => code).join('');
}
