import { closest, distance } from 'fastest-levenshtein';

const PREFIX = 'GREENROOM_';
/** The commands that talk to a server read these, and so do the tests. */
const READ_ELSEWHERE = ['GREENROOM_URL', 'GREENROOM_TOKEN', 'GREENROOM_PUBLIC_DATA', 'GREENROOM_FULL_SIZE'];
const MOST_TYPOS = 3;

/** A warning for each variable that looks like a setting and is none. Values stay out, since they may be secret. */
export function unknownSettings(given: readonly string[], known: readonly string[]): string[] {
  const bare = (name: string): string => name.toUpperCase().replace(PREFIX, '');
  return given
    .filter((name) => name.toUpperCase().startsWith(PREFIX))
    .filter((name) => !known.includes(name) && !READ_ELSEWHERE.includes(name))
    .map((name) => {
      const nearest = closest(bare(name), known.map(bare));
      const advice =
        distance(bare(name), nearest) <= MOST_TYPOS
          ? `Did you mean ${known.find((each) => bare(each) === nearest)}?`
          : 'docs/operating.md lists the settings.';
      return `${name} is not a setting, and is ignored. ${advice}`;
    });
}
