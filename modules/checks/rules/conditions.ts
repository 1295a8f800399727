import type { CheckContext } from '../check-context.js';
import { isPlaced } from '../target.js';

export function hasPhenotypes(context: CheckContext): boolean {
  return context.kind !== 'expression';
}

export function needsCatalog(context: CheckContext): string | undefined {
  if (context.target && !isPlaced(context.target)) return 'It needs the species and the population.';
  return context.catalog ? undefined : 'It needs the catalog, which only a submission on a server has.';
}

export function isExpression({ kind }: CheckContext): boolean {
  return kind === 'expression';
}

export function hasGenotypes(context: CheckContext): boolean {
  return context.fileOf('geno') !== undefined;
}

export function hasExpressionSes(context: CheckContext): boolean {
  return isExpression(context) && context.fileOf('phenose') !== undefined;
}

export function needsAssembly(context: CheckContext): string | undefined {
  return (
    needsCatalog(context) ?? (context.target?.assembly ? undefined : 'The submission names no assembly.')
  );
}
