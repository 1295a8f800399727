import { distance } from 'fastest-levenshtein';
import { quoted } from '../../../words/index.js';
import type { ReadProblem } from '../../problem.js';
import type { Role } from '../../role.js';
import { textOf, textsOf, type Pair, type Place } from './setting.js';

/** `na.strings`, `na_strings` and `NA strings` are one key. */
function plainKey(key: string): string {
  return key.toLowerCase().replace(/[\s._-]/g, '');
}

/** Typed access to a control file's settings. What does not fit becomes a problem, and reads as absent. */
export class SettingsReader {
  readonly problems: ReadProblem[] = [];
  private readonly asked = new Map<string, string>();

  constructor(private readonly pairs: readonly Pair[]) {}

  /** The setting with this key, or else with the first of its synonyms that is there. */
  find(...keys: string[]): Pair | undefined {
    const found = keys.map((key) => {
      this.asked.set(plainKey(key), key);
      const [first, second] = this.pairs.filter((pair) => plainKey(pair.key) === plainKey(key));
      if (second)
        this.invalid(
          second.place,
          `${quoted(second.key)} is set twice. Keep one; several files go in a list.`,
        );
      return first;
    });
    return found.find((pair) => pair && !(pair.value.type === 'text' && pair.value.isNull));
  }

  text(...keys: string[]): (Place & { text: string }) | undefined {
    const pair = this.find(...keys);
    if (!pair) return undefined;
    const text = textOf(pair.value);
    if (text !== undefined) return { text, ...pair.value.place };
    this.invalid(
      pair.value.place,
      `${quoted(pair.key)} must be one value, not a list or a group of settings.`,
    );
    return undefined;
  }

  texts(key: string, role?: Role): { text: string; place: Place }[] | undefined {
    const pair = this.find(key);
    const texts = pair && textsOf(pair.value);
    if (pair && !texts)
      this.invalid(pair.value.place, `${quoted(pair.key)} must be one value or a list of values.`, role);
    return texts;
  }

  flag(key: string, role?: Role): (Place & { value: boolean }) | undefined {
    const pair = this.find(key);
    if (!pair) return undefined;
    const text = textOf(pair.value) ?? '';
    if (/^(true|t|yes|y|on|1)$/i.test(text)) return { value: true, ...pair.value.place };
    if (/^(false|f|no|n|off|0)$/i.test(text)) return { value: false, ...pair.value.place };
    this.invalid(pair.value.place, `${quoted(pair.key)} must be true or false.`, role);
    return undefined;
  }

  invalid({ line, column }: Place, message: string, role?: Role): void {
    this.problems.push({ rule: 'control.invalid', message, line, column, role });
  }

  /** Other programs keep their own keys here, so only a near miss of one that was asked for is reported. */
  reportMisspellings(): void {
    for (const { key, place } of this.pairs.slice(0, 1000)) {
      const plain = plainKey(key);
      if (this.asked.has(plain) || plain.length < 4 || plain.length > 40 || plain === 'comments') continue;
      const near = [...this.asked]
        .map(([known, name]) => ({ name, edits: distance(plain, known) }))
        .filter(({ name, edits }) => name.length > 4 && edits <= (plain.length > 8 ? 2 : 1))
        .sort((a, b) => a.edits - b.edits)[0];
      if (!near) continue;
      this.problems.push({
        rule: 'control.slip',
        message: `${quoted(key)} is not a setting, and had no effect. If ${quoted(near.name)} is meant, correct it.`,
        value: key,
        ...place,
      });
    }
  }
}
