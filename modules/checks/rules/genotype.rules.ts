import { counted, quoted } from '../../words/index.js';
import type { FeatureRule, Suggestion } from '../rule.js';
import { groupUnread } from './subjects.js';

const LONGEST_CODE = 12;

function declare(code: string, count: number): Suggestion[] {
  const calls = counted(count, 'call');
  const heterozygous = {
    label: `Read ${code} as heterozygous (${calls})`,
    fixes: [{ type: 'declare-code', code, call: 'heterozygous' }],
  };
  const missing = {
    label: `Treat ${code} as missing (${calls})`,
    fixes: [{ type: 'declare-code', code, call: null }],
  };
  const looksHeterozygous = /^(h|het)$/i.test(code) || /^(?!NA$)([A-Z])(?!\1)[A-Z]$/.test(code);
  return looksHeterozygous ? [heterozygous, missing] : [missing, heterozygous];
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

export const genotypeRules = [undeclaredCode];
