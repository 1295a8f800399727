import type { CheckContext } from '../check-context.js';

export function hasPhenotypes(context: CheckContext): boolean {
  return context.kind !== 'expression';
}

export function needsCatalog(context: CheckContext): string | undefined {
  return context.catalog ? undefined : 'It needs the catalog, which only a submission on a server has.';
}
