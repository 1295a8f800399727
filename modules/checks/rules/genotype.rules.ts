import { type CallName, CALLS } from '../../formats/index.js';
import { counted, quoted } from '../../words/index.js';
import type { FeatureRule, SubmissionRule, Suggestion } from '../rule.js';
import { spreadMarkers } from '../spread-rows.js';
import { hasGenotypes } from './conditions.js';
import { groupUnread } from './subjects.js';

const LONGEST_CODE = 12;
const NO_CALL = /^(?:u|na|nc|nocall|[^\p{L}\p{N}]+)$/iu;

/** Which parent a code stands for is never guessed, so neither comes first. */
function readingsOf(code: string): (CallName | null)[] {
  if (NO_CALL.test(code)) return [null, 'heterozygous'];
  const looksHeterozygous = /^(h|het)$/i.test(code) || /^([A-Z])(?!\1)[A-Z]$/.test(code);
  return looksHeterozygous ? ['heterozygous', null] : [null, 'heterozygous', 'maternal', 'paternal'];
}

function declare(code: string, count: number): Suggestion[] {
  return readingsOf(code).map((call) => ({
    label: `${call ? `Read ${code} as ${call}` : `Treat ${code} as missing`} (${counted(count, 'call')})`,
    fixes: [{ type: 'declare-code', code, call }],
  }));
}

const undeclaredCode: FeatureRule = {
  code: 'genotype.undeclared-code',
  axis: 'marker',
  severity: 'error',
  title: 'Genotype codes that are not declared',
  unit: 'call',
  advice: 'Say what the code means, or treat it as missing.',
  check: ({ cells: { value } }) =>
    Array.from(
      groupUnread(value, (text) => (text.length > LONGEST_CODE ? undefined : text)),
      ([tag, sampleIds]) => ({
        tag,
        sampleIds,
        explain: (id) => `${quoted(value.unread.get(id) ?? '')} is not among the declared genotype codes.`,
      }),
    ),
  suggest: ({ tags }) => tags.flatMap(({ tag, count }) => declare(tag, count)),
};

/** R/qtl2's default codes make B paternal and D “not paternal”, where GeneNetwork's BXD files mean the two parents. */
const parentAbsent: SubmissionRule = {
  code: 'genotype.parent-absent',
  part: 'genotypes',
  severity: 'warning',
  title: 'The genotype codes may be misread',
  unit: 'case',
  advice:
    'Unless the markers are dominant, declare the codes under “genotypes” in a control file, such as B: 1, H: 2, D: 3, or with @mat and @pat in a .geno file.',
  reads: ['marker-cells', 'settings'],
  applies: hasGenotypes,
  *find(context) {
    const occurs = (call: CallName): boolean =>
      context.once(spreadMarkers).some(({ value }) => value.numbers.includes(CALLS[call]));
    const codes = context.staging.settings.get('genotypeCodes');
    for (const [parent, other] of [
      ['maternal', 'paternal'],
      ['paternal', 'maternal'],
    ] as const) {
      if (occurs(parent) || !occurs(`not-${other}`)) continue;
      const symbol = codes?.find(({ call }) => call === CALLS[`not-${other}`])?.symbol ?? '';
      const message = `${quoted(symbol)} was read as “not ${other}”, which says only what a call is not, and none of the calls examined is ${parent}.`;
      yield { file: context.fileOf('geno'), message };
    }
  },
};

export const genotypeRules = [undeclaredCode, parentAbsent];
