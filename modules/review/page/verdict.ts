import type { Issue } from '../../checks/index.js';
import type { PromotionPlan } from '../../promotion/index.js';
import { counted, listed, quoted } from '../../words/index.js';
import type { RoundChanges } from '../changes/changes.service.js';

type Tone = 'error' | 'warning' | 'note' | 'success';

interface Finding {
  /** Also the id of its section on the page. */
  topic: 'changes' | 'catalog' | 'warnings' | 'fixes' | 'conversation';
  tone: Tone;
  text: string;
}

export interface Verdict {
  tone: Tone;
  headline: string;
  findings: Finding[];
}

export interface Evidence {
  plan: PromotionPlan;
  warnings: { open: Issue[]; acknowledged: Issue[]; unpromoted: Issue[] };
  fixes: { stepCount: number; changeCount: number };
  changes?: RoundChanges;
  /** Why the last promotion failed. */
  failure: string | null;
  openThreads: number;
}

function ofChanges({ changes }: Evidence): Finding[] {
  if (!changes) return [];
  const { since, identical, data, details } = changes;
  const say = (tone: Tone, text: string): Finding[] => [{ topic: 'changes', tone, text }];
  if (identical) return say('warning', `Resubmitted with no change since round ${since.round}`);
  if (typeof data === 'string') return say('note', `Changed since round ${since.round}`);
  const parts = data.flatMap((comparison) =>
    (['changed', 'added', 'removed'] as const)
      .filter((how) => comparison[how].count > 0)
      .map((how) => `${counted(comparison[how].count, comparison.subject)} ${how}`),
  );
  if (details.length > 0) parts.push(`${listed(details.map(({ field }) => field))} changed`);
  return say('note', `Since round ${since.round}: ${parts.join(', ') || 'the data is the same'}`);
}

function ofCatalog({ plan: { newRecords, differences } }: Evidence): Finding[] {
  const findings: Finding[] = [];
  const say = (tone: Tone, text: string): number => findings.push({ topic: 'catalog', tone, text });
  const additions: string[] = [];
  for (const { type, names, near = [] } of newRecords) {
    if (type === 'clash')
      say('error', `Another population already has ${counted(names.length, 'sample name')}`);
    else additions.push(counted(names.length, type));
    if (near.length === 0) continue;
    const similar = near.map((name) => quoted(name));
    say('warning', `The new ${type} ${quoted(names[0] ?? '')} is much like ${listed(similar)}`);
  }
  if (additions.length > 0) say('note', `New to the catalog: ${listed(additions, additions.length)}`);
  if (differences.count > 0)
    say('warning', `The catalog will not take ${counted(differences.count, 'detail')} of known samples`);
  if (findings.length === 0) say('success', 'Nothing is new to the catalog');
  return findings;
}

function ofWarnings({ warnings: { open, acknowledged } }: Evidence): Finding {
  const explained =
    acknowledged.length > 0 ? `${counted(acknowledged.length, 'warning')} acknowledged with a reason` : '';
  if (open.length === 0)
    return {
      topic: 'warnings',
      tone: explained ? 'note' : 'success',
      text: explained || 'No warnings about what is to be promoted',
    };
  const text = [`${counted(open.length, 'kind')} of warning still open`, explained]
    .filter(Boolean)
    .join('; ');
  return { topic: 'warnings', tone: 'warning', text };
}

function ofFixes({ fixes: { stepCount, changeCount } }: Evidence): Finding {
  if (stepCount === 0)
    return { topic: 'fixes', tone: 'success', text: 'The data is just as it was uploaded' };
  const text = `${counted(changeCount, 'change')} to the uploaded files, in ${counted(stepCount, 'step')}`;
  return { topic: 'fixes', tone: 'note', text };
}

function headlineOf(findings: Finding[], { failure }: Evidence): Omit<Verdict, 'findings'> {
  if (findings.some(({ tone }) => tone === 'error'))
    return { tone: 'error', headline: 'The promotion would fail' };
  if (failure !== null) return { tone: 'error', headline: 'The last promotion failed' };
  if (findings.some(({ tone }) => tone === 'warning'))
    return { tone: 'warning', headline: 'No errors, but it needs a closer look' };
  return { tone: 'success', headline: 'The checks leave nothing open' };
}

/** What a curator should know first. It weighs the checks, and does not judge the science. */
export function verdictOn(evidence: Evidence): Verdict {
  const findings = [...ofChanges(evidence), ...ofCatalog(evidence), ofWarnings(evidence), ofFixes(evidence)];
  if (evidence.openThreads > 0) {
    findings.push({
      topic: 'conversation',
      tone: 'warning',
      text: counted(evidence.openThreads, 'unresolved thread'),
    });
  }
  return { ...headlineOf(findings, evidence), findings };
}
