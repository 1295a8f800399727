import type { Staging } from '../staging/index.js';
import { checkState } from './check-state.js';
import { type Finding, isFeatureRule, type Rule } from './rule.js';
import { RULES } from './rules/index.js';

/**
 * The rules that fired only as the effect of another finding, each with its cause. This is read from the
 * ledger and never written to it, so it is as true after a partial check as after a full one.
 */
export function explainedRules(staging: Staging): Map<string, Rule> {
  const counts = checkState(staging).get('ruleCounts') ?? {};
  const select = staging.connection.sql<{ body: string }>('SELECT body FROM finding WHERE rule = ?');
  const causes = RULES.filter((rule) => !isFeatureRule(rule) && rule.isCause && counts[rule.code]);
  const explained = new Map<string, Rule>();
  for (const cause of causes) {
    for (const { body } of select.all(cause.code)) {
      const { explains = [], unpromoted } = JSON.parse(body) as Finding;
      for (const [code, { promoted }] of Object.entries(counts)) {
        // A cause that does not block must not hide anything that is to be promoted.
        if (unpromoted && promoted > 0) continue;
        const named = explains.some((each) => (each.endsWith('.') ? code.startsWith(each) : code === each));
        if (named) explained.set(code, cause);
      }
    }
  }
  return explained;
}
