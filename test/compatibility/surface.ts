/** One thing that a script may rely on: a route, a field, a command or a flag. */
export interface Part {
  /** The part that holds it. */
  within?: string;
  /** Whether a script sends it or receives it. */
  direction: 'input' | 'output';
  required?: boolean;
  /** Without these, any type or value will do. */
  types?: string[];
  choices?: unknown[];
  least?: number;
  most?: number;
}

/** Every part of an interface, under a name that a person can read. */
export type Surface = Record<string, Part>;

function covers(wide: string[] | undefined, narrow: string[] | undefined) {
  if (!wide) return true;
  return narrow?.every((type) => wide.includes(type) || (type === 'integer' && wide.includes('number')));
}

function* changesTo(was: Part, now: Part) {
  const isInput = was.direction === 'input';
  if (!(isInput ? covers(now.types, was.types) : covers(was.types, now.types))) {
    yield `changed type from ${was.types?.join(' or ') ?? 'any'} to ${now.types?.join(' or ') ?? 'any'}`;
  }
  if (!isInput) {
    if (was.required && !now.required) yield 'may now be left out';
    return;
  }
  if (now.required && !was.required) yield 'is now required';
  if (now.choices && !was.choices) yield 'now takes only listed values';
  for (const choice of was.choices ?? []) {
    if (now.choices && !now.choices.includes(choice)) yield `no longer takes ${String(choice)}`;
  }
  if (
    (now.least ?? -Infinity) > (was.least ?? -Infinity) ||
    (now.most ?? Infinity) < (was.most ?? Infinity)
  ) {
    yield 'has a tighter limit';
  }
}

/** What would break a script that was written for `saved`. What has gone with its holder is not listed again. */
export function breakingChanges(saved: Surface, current: Surface) {
  const breaks: string[] = [];
  for (const [name, was] of Object.entries(saved)) {
    const now = current[name];
    if (now) breaks.push(...[...changesTo(was, now)].map((change) => `${name} ${change}`));
    else if (was.within === undefined || was.within in current) breaks.push(`${name} was removed`);
  }
  for (const [name, { direction, required, within = '' }] of Object.entries(current)) {
    if (direction === 'input' && required && !(name in saved) && within in saved)
      breaks.push(`${name} is now required`);
  }
  return breaks;
}
