import { listed, quoted } from '../../../words/index.js';
import { CALLS, MULTI_ALLELE_CALL_BASE, type GenotypeCodes } from '../../calls.js';
import { textOf } from './setting.js';
import type { SettingsReader } from './settings-reader.js';

/** The calls that R/qtl2's codes 1, 2, 3… stand for. */
const SNP_CALLS = [
  CALLS.maternal,
  CALLS.heterozygous,
  CALLS.paternal,
  CALLS['not-paternal'],
  CALLS['not-maternal'],
];
const INBRED_CALLS = [CALLS.maternal, CALLS.paternal];
const FOUR_WAY_CALLS = Array.from({ length: 14 }, (_, at) => MULTI_ALLELE_CALL_BASE + at + 1);

const TWO_PARENT_INBRED = /^(risib|riself|riset|dh|haploid)$/i;
const SNP_CODED =
  /^(bc|f2|f2pk|intercross|ail3?(pk)?|(do|hs)(pk|f1)?|ri(self|sib)\d+|magic19|dh6|gen(ril|ail)\d+)$/i;

export const DEFAULT_GENOTYPE_CODES: GenotypeCodes = [
  { symbol: 'A', call: CALLS.maternal },
  { symbol: 'H', call: CALLS.heterozygous },
  { symbol: 'B', call: CALLS.paternal },
  { symbol: 'D', call: CALLS['not-paternal'] },
  { symbol: 'C', call: CALLS['not-maternal'] },
];

/** The calls that R/qtl2's numbers 1, 2, 3… stand for in a cross type, if it is a known one. */
export function callsOfCrossType(crossType: string): readonly number[] | undefined {
  if (/^4way$/i.test(crossType)) return FOUR_WAY_CALLS;
  if (SNP_CODED.test(crossType)) return SNP_CALLS;
  return TWO_PARENT_INBRED.test(crossType) ? INBRED_CALLS : undefined;
}

interface Declared {
  symbol: string;
  code: string;
}

/** The `genotypes` setting. `missing` are the symbols that it declares as no call. */
export function readGenotypeCodes(
  settings: SettingsReader,
  missingCodes: readonly string[],
  crossType = '',
): { codes: GenotypeCodes; missing: string[] } {
  const setting = settings.find('genotypes')?.value;
  if (!setting) return { codes: DEFAULT_GENOTYPE_CODES, missing: [] };
  if (setting.type !== 'map') {
    settings.invalid(
      setting.place,
      '“genotypes” must give a number for each code, such as A: 1, H: 2, B: 3.',
      'geno',
    );
    return { codes: [], missing: [] };
  }

  const all = setting.pairs.map(({ key, place, value }) => ({
    symbol: key,
    place,
    code: (textOf(value) ?? '?').replace(/\.0+$/, ''),
  }));
  const isMissing = ({ code }: Declared): boolean => /^(0|NA|null|~|)$/.test(code);
  const declared = all.filter((each) => !isMissing(each));
  const { calls, assumed } = callsOf(crossType, declared);

  const seen = new Set<string>();
  const codes = declared.flatMap(({ symbol, code, place }) => {
    const call = /^\d+$/.test(code) ? calls[Number(code) - 1] : undefined;
    const repeated = seen.has(symbol);
    seen.add(symbol);
    if (missingCodes.includes(symbol)) {
      const message = `The genotype code ${quoted(symbol)} also stands for a missing value, so its calls would be lost. Give “na.strings” without it.`;
      settings.invalid(place, message, 'geno');
    }
    if (call !== undefined && !repeated) return [{ symbol, call }];
    const cross = crossType ? ` for the cross type ${quoted(crossType)}` : '';
    const why = repeated
      ? 'is declared twice. Keep one.'
      : `has the number ${quoted(code)}, but the numbers${cross} run from 1 to ${calls.length}. Correct it.`;
    settings.invalid(place, `The genotype code ${quoted(symbol)} ${why}`, 'geno');
    return [];
  });
  // One wrong number casts doubt on the rest: -1, 0 and 1 would be read as nothing, missing and maternal.
  if (codes.length < declared.length) return { codes: [], missing: [] };

  if (assumed && codes.length > 0) {
    const meaning = (call: number): string =>
      Object.entries(CALLS).find(([, each]) => each === call)?.[0] ?? '';
    const reading = listed(
      codes.map(({ symbol, call }) => `${quoted(symbol)} as ${meaning(call)}`),
      5,
    );
    const message = `The cross type does not settle what the genotype numbers mean. They were read with ${reading}.`;
    settings.problems.push({ rule: 'file.assumed', role: 'geno', message, ...setting.place });
  }
  return { codes, missing: all.filter(isMissing).map(({ symbol }) => symbol) };
}

/** Code 2 is a homozygote in some crosses and the heterozygote in others, so the cross type decides where it can. */
function callsOf(
  crossType: string,
  declared: readonly Declared[],
): { calls: readonly number[]; assumed: boolean } {
  const usual = callsOfCrossType(crossType);
  const isInbred = usual === INBRED_CALLS;
  if (usual && !isInbred) return { calls: usual, assumed: false };

  const symbols = (wanted: string): string[] =>
    declared.filter(({ code }) => code === wanted).map(({ symbol }) => symbol);
  const [second, third] = [symbols('2'), symbols('3')];
  const looksHeterozygous = (symbol: string): boolean => isHeterozygousSymbol(symbol, symbols('1'));
  if (third.length === 0) {
    const isBackcross = !isInbred && second.some(looksHeterozygous);
    return { calls: isBackcross ? SNP_CALLS : INBRED_CALLS, assumed: !isInbred };
  }
  // Inbred lines have no code 3, but people add one for the heterozygous calls that remain.
  const [secondIsHet, thirdIsHet] = [second.some(looksHeterozygous), third.some(looksHeterozygous)];
  if (thirdIsHet && !secondIsHet) return { calls: [...INBRED_CALLS, CALLS.heterozygous], assumed: true };
  if (isInbred && !secondIsHet && second.length > 0) return { calls: INBRED_CALLS, assumed: false };
  return { calls: SNP_CALLS, assumed: isInbred || !secondIsHet };
}

/** `H` or `het`; or `AB` or `A/B`, where the first homozygote is `A` or `AA`. */
function isHeterozygousSymbol(symbol: string, maternal: readonly string[]): boolean {
  if (/^(h|het.*)$/i.test(symbol)) return true;
  return (
    /^([a-z])[/|]?(?!\1)[a-z]$/i.test(symbol) && maternal.some((each) => symbol.includes(each.charAt(0)))
  );
}
