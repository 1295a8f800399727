import { posix } from 'node:path';
import type { Kind } from '../../kind.js';
import type { Role } from '../../role.js';
import { headerWords, type FoundFile } from '../found-file.js';

const word = (alternatives: string): RegExp => new RegExp(`\\b(${alternatives})\\b`);

/** The first match decides, so `pheno_se` is standard errors. No role means that the name warns against any. */
const NAMES: readonly (readonly [RegExp, Role | undefined])[] = [
  [word('sds?|stdev|std ?dev|deviations?|variances?|p ?val(ue)?s?|old|backup'), undefined],
  [word('phenose|ses?|sems?|std ?err(or)?s?|standard ?errors?'), 'phenose'],
  [/\b(phenonum|nstrains?|sample sizes?)\b|(^|\b(pheno|phenotypes?|traits?) )(n|num|counts?)$/, 'phenonum'],
  [word('founder ?geno(type)?s?|founders?'), 'founder_geno'],
  [word('gmap|genetic map'), 'gmap'],
  [word('pmap|physical map'), 'pmap'],
  [word('(samples?|strains?) (info|meta ?data|annotations?|attributes|descriptions?)'), 'covar'],
  [
    word('pheno ?covars?|annot|annotations?|descriptions?|meta ?data|meta|dictionary|(trait|pheno) info'),
    'phenocovar',
  ],
  [/\b(covars?|covariates?|cross ?info)\b|^(samples|strains|individuals|sex)$/, 'covar'],
  [word('geno|genos|genotypes?'), 'geno'],
  [word('pheno|phenos|phenotypes?|values|averages?|avg|means?|expr|expression|measurements'), 'pheno'],
];

/** `byName` is clear enough to act on, with a note; a guess from the header is only offered. */
export function guessRole(file: FoundFile, kind: Kind): { role: Role; byName: boolean } | undefined {
  if (file.format === 'geno') return { role: 'geno', byName: true };
  const names = file.sheet
    ? [file.sheet.title, ...(file.sheet.alone ? [stem(file.sheet.workbook)] : [])]
    : [stem(file.name)];
  const matches = names.flatMap((name) =>
    NAMES.filter(([pattern]) => pattern.test(spaced(name))).slice(0, 1),
  );
  const [named, second] = matches.map(([, role]) => role);
  if (matches.length > 0 && !named) return undefined;

  const fromHeader = roleOfHeader(headerWords(file).slice(1).map(spaced));
  // A table called “Phenotypes” often describes them, and RNA “counts” are the values themselves.
  if (named === 'pheno' && fromHeader) return { role: fromHeader, byName: false };
  if (named === 'phenonum' && kind === 'expression') return undefined;
  if (named) return { role: named, byName: matches.length === 1 || second === named };
  return fromHeader && { role: fromHeader, byName: false };
}

/** A sheet that is there for people to read. */
export function isNotesSheet({ sheet }: FoundFile): boolean {
  return (
    !!sheet && !sheet.alone && /^(read ?me|notes?|instructions?|about|legend|help)$/.test(spaced(sheet.title))
  );
}

function roleOfHeader(cells: readonly string[]): Role | undefined {
  const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(cell));
  if (has(/^(description|units?|pubmed ?id|pub med id|pmid|gene ?symbol|gene ?id)$/)) return 'phenocovar';
  if (cells.length > 3 || !has(/^chr(omosome)?$/)) return undefined;
  return has(/^(mb|mbp|bp)$/) ? 'pmap' : 'gmap';
}

function stem(path: string): string {
  return posix.basename(path).replace(/\.[a-z]{2,4}(\.gz)?$/i, '');
}

/** `liverSE_2` as `liver se 2`. */
function spaced(name: string): string {
  return name
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
}
