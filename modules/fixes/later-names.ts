import { type Editor, nameOf, type Reference } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { FixLog } from './fix-log.js';
import type { Fix, Renaming } from './fix-type.js';
import { type ParsedFix, parseFix } from './parse-fix.js';
import { namesakes, type SubjectType } from './subjects.js';
import { FIX_TYPES } from './types/index.js';

export function renamesAfter(log: FixLog, stepId: number): Fix[] {
  return log.fixesAfter(
    stepId,
    FIX_TYPES.flatMap((each) => (each.renames ? each.type : [])),
  );
}

type Placed = Renaming & { position: number };

/**
 * The names that later fixes give. A person who renames a trait or sample often corrects the file too, and
 * the fixes that were made under the old name must then find it under the new one.
 */
export class LaterNames {
  /** By type and name, or by type alone for a fix that renames all. In order. */
  private readonly renamings = new Map<string, Placed[]>();

  /** A fix's position is its index in `fixes`. */
  constructor(
    private readonly editor: Editor,
    fixes: readonly Fix[],
  ) {
    fixes.forEach((logged, position) => {
      const { type, fix } = parseFix(logged);
      const renaming = type.renames?.(fix);
      if (!renaming) return;
      const { of, names } = renaming;
      for (const key of names?.map((name) => `${of} ${nameKey(nameOf(name))}`) ?? [of]) {
        const placed = this.renamings.get(key) ?? [];
        placed.push({ ...renaming, position });
        this.renamings.set(key, placed);
      }
    });
  }

  /** The fix, with the later name of each target that the files have only under that name. */
  follow({ type, fix }: ParsedFix, position: number): Fix {
    // What is renamed after a drop is another of that name.
    if (type.renames?.(fix) ?? type.type.startsWith('drop-')) return fix;
    const followed = { ...fix };
    const follow = (of: unknown, reference: unknown): Reference =>
      this.reference(of as SubjectType, reference as Reference, position);
    for (const of of ['trait', 'marker', 'sample']) {
      const [one, several] = [fix[of], fix[`${of}s`]];
      if (one !== undefined) followed[of] = follow(of, one);
      if (Array.isArray(several)) followed[`${of}s`] = several.map((each) => follow(of, each));
    }
    if (Array.isArray(fix.names)) followed.names = fix.names.map((each) => follow(fix.of, each));
    if (Array.isArray(fix.values))
      followed.values = fix.values.map(([each, text]: unknown[]) => [follow(fix.of, each), text]);
    return followed;
  }

  private reference(of: SubjectType, reference: Reference, start: number): Reference {
    let [name, position] = [nameOf(reference), start];
    while (namesakes(this.editor, of, name).length === 0) {
      const next = this.next(of, name, position);
      if (!next) return reference;
      [name, position] = [next.to(name), next.position];
      // In a swap, the name is still another's.
      if ((this.next(of, name, start, true)?.position ?? Infinity) < position) return reference;
    }
    return typeof reference === 'string' ? name : { ...reference, name };
  }

  private next(of: SubjectType, name: string, after: number, namedOnly = false): Placed | undefined {
    return [`${of} ${nameKey(name)}`, ...(namedOnly ? [] : [of])]
      .flatMap((key) => this.renamings.get(key)?.find(({ position }) => position > after) ?? [])
      .sort((a, b) => a.position - b.position)[0];
  }
}
