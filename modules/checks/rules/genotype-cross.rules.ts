import { CALLS } from '../../formats/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import type { CheckContext } from '../check-context.js';
import type { SubmissionRule } from '../rule.js';
import { spreadMarkers } from '../spread-rows.js';
import { hasGenotypes } from './conditions.js';
import { genotyped } from './genotype-calls.rules.js';

type Breeding = 'inbred' | 'backcross' | 'outbred';

interface CrossType {
  name: string;
  alleles: number;
  breeding: Breeding;
}

/** R/qtl2's and GeneNetwork's names. Where no count of alleles is given, the name has it. */
const CROSS_TYPES: readonly [RegExp, Breeding, alleles?: number][] = [
  [/^(?:risib|riself|riset|dh|haploid)$/i, 'inbred', 2],
  [/^(?:bc|backcross)$/i, 'backcross', 2],
  [/^(?:f2|ail|intercross)(?:pk)?$/i, 'outbred', 2],
  [/^(?:do|hs)(?:pk|f1)?$/i, 'outbred', 8],
  [/^4-?way$/i, 'outbred', 4],
  [/^(?:riself|risib|magic|dh|genril)(\d+)$/i, 'inbred'],
  [/^(?:ail|genail)(\d+)(?:pk)?$/i, 'outbred'],
];
const FEWEST_CALLS = 200;

/** What the files say or, failing that, the catalog. */
function crossType({ study, catalog }: CheckContext): CrossType | undefined {
  for (const name of [study.crossType ?? '', catalog?.geneticType ?? '']) {
    for (const [pattern, breeding, alleles] of CROSS_TYPES) {
      const match = pattern.exec(name);
      if (match) return { name, breeding, alleles: alleles ?? Number(match[1]) };
    }
  }
  return undefined;
}

const crossRule = {
  part: 'genotypes',
  severity: 'warning',
  unit: 'case',
  applies: hasGenotypes,
  skipped: (context: CheckContext): string | undefined =>
    context.once(crossType)
      ? undefined
      : 'Neither the files nor the catalog give a cross type that Greenroom knows.',
} as const;

const alleleCount: SubmissionRule = {
  ...crossRule,
  code: 'genotype.allele-count',
  title: 'The number of alleles does not fit the cross type',
  advice: 'Correct the cross type, the list of alleles or the founders’ genotypes.',
  reads: ['samples'],
  *find(context) {
    const type = context.once(crossType);
    if (!type) return;
    const expected = `A cross of type ${quoted(type.name)} has ${type.alleles}`;
    const { alleles } = context.study;
    if (alleles && alleles.length !== type.alleles) {
      const message = `${expected} alleles, but the control file lists ${alleles.length}: ${listed(alleles, 8)}.`;
      yield { file: context.staging.bundle().controlFile, message };
    }
    const founders = context.samples.filter(({ founder }) => founder).length;
    // An F1 with an outside strain has that strain among its founders too.
    const allowed = [0, type.alleles, type.alleles + Number(/f1$/i.test(type.name))];
    if (!allowed.includes(founders)) {
      const message = `${expected} founders, but there are genotypes for ${counted(founders, 'founder')}.`;
      yield { file: context.fileOf('founder_geno'), message };
    }
  },
};

const foundersMissing: SubmissionRule = {
  ...crossRule,
  code: 'genotype.founders-missing',
  title: 'A multi-parent cross lacks its founders’ genotypes',
  advice: 'Add a founder_geno file: without it, nobody can tell which founder an allele came from.',
  reads: ['samples'],
  *find(context) {
    const type = context.once(crossType);
    // The codes of a four-way cross name the founders themselves.
    if (!type || type.alleles <= 2 || /way$/i.test(type.name)) return;
    if (context.samples.some(({ founder }) => founder)) return;
    yield {
      file: context.staging.bundle().controlFile ?? context.fileOf('geno'),
      message: `A cross of type ${quoted(type.name)} has ${type.alleles} founders, and no file has their genotypes.`,
    };
  },
};

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** Judged loosely: young inbred lines keep some heterozygosity, and a male's X is written as homozygous. */
function misfit(
  breeding: Breeding,
  maternal: number,
  heterozygous: number,
  paternal: number,
): string | undefined {
  if (breeding === 'inbred') {
    return heterozygous > 0.25
      ? `is inbred, but ${percent(heterozygous)} of the calls are heterozygous`
      : undefined;
  }
  if (heterozygous === 0) return 'has heterozygotes, but none was found among the calls';
  return breeding === 'backcross' && Math.min(maternal, paternal) > 0.15
    ? `has one kind of homozygote, but ${percent(maternal)} of the calls are maternal and ${percent(paternal)} paternal`
    : undefined;
}

const callsUnlikeCross: SubmissionRule = {
  ...crossRule,
  code: 'genotype.calls-unlike-cross',
  title: 'The calls do not fit the cross type',
  advice: 'Check the cross type, and what each genotype code is declared to mean.',
  reads: ['samples', 'marker-cells'],
  *find(context) {
    let [maternal, heterozygous, paternal, calls] = [0, 0, 0, 0];
    for (const { value } of context.once(spreadMarkers)) {
      // An undeclared code may be the very call that seems to be lacking.
      if (value.unread.size > 0) continue;
      for (const { id } of context.once(genotyped)) {
        const call = value.number(id);
        if (call === CALLS.maternal) maternal++;
        else if (call === CALLS.heterozygous) heterozygous++;
        else if (call === CALLS.paternal) paternal++;
        if (!Number.isNaN(call)) calls++;
      }
    }
    const type = context.once(crossType);
    if (!type || calls < FEWEST_CALLS || maternal + heterozygous + paternal < 0.9 * calls) return;
    const fault = misfit(type.breeding, maternal / calls, heterozygous / calls, paternal / calls);
    if (fault)
      yield { file: context.fileOf('geno'), message: `A cross of type ${quoted(type.name)} ${fault}.` };
  },
};

export const crossRules = [alleleCount, foundersMissing, callsUnlikeCross];
