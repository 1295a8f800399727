import { type Feature, type Layer, type Location, Locator } from '../staging/index.js';
import type { CheckContext } from './check-context.js';
import { explainedRules } from './explained.js';
import { RowChecker } from './row-checker.js';
import { type CheckedRow, type FeatureFinding, type Finding, isFeatureRule, type Rule } from './rule.js';

/** One place where a rule fired. The ids hold for this revision only; fixes use the names. */
export interface Example extends Location {
  trait?: string;
  marker?: string;
  sample?: string;
  value?: string;
  message: string;
  layer?: Layer;
  field?: string;
  featureId?: number;
  sampleId?: number;
}

export interface ExamplePage {
  examples: Example[];
  /** Pass it as `after` for the next page. */
  next?: string;
}

function locator(context: CheckContext): Locator {
  return new Locator(context.files);
}

function rowChecker(context: CheckContext): RowChecker {
  return new RowChecker(context);
}

function explained({ staging }: CheckContext): ReadonlyMap<string, Rule> {
  return explainedRules(staging);
}

function fold(finding: FeatureFinding): FeatureFinding {
  return finding.folded ? { ...finding, sampleIds: finding.sampleIds?.slice(0, 1) } : finding;
}

export function flaggedFeatures(
  context: CheckContext,
  code: string,
  fromId: number,
  limit: number,
): Feature[] {
  const { connection, features } = context.staging;
  return connection
    .sql<{ feature: number }>(
      'SELECT feature FROM flagged WHERE rule = ? AND feature >= ? ORDER BY feature LIMIT ?',
    )
    .all(code, fromId, limit)
    .flatMap((row) => features.get(row.feature) ?? []);
}

export function storedFindings(context: CheckContext, code: string, skip: number, limit: number): Finding[] {
  return context.staging.connection
    .sql<{ body: string }>('SELECT body FROM finding WHERE rule = ? AND ordinal > ? ORDER BY ordinal LIMIT ?')
    .all(code, skip, limit)
    .map((row) => JSON.parse(row.body) as Finding);
}

function* examplesInRow(
  context: CheckContext,
  row: CheckedRow,
  findings: FeatureFinding[],
): Generator<Example> {
  const { feature, cells } = row;
  const subject = { [feature.axis]: feature.name, featureId: feature.id };
  for (const finding of findings.filter(({ sampleIds }) => !sampleIds)) {
    const { field } = finding;
    const location = field
      ? context.once(locator).field(feature, field)
      : context.once(locator).name(feature);
    const value = field ? feature.fields.get(field) : undefined;
    yield { ...location, ...subject, field, value, message: finding.explain(-1) };
  }
  const inCells = findings.flatMap((finding) =>
    (finding.sampleIds ?? []).map((id) => [id, finding] as const),
  );
  for (const [sampleId, finding] of inCells.sort(([a], [b]) => a - b)) {
    const { layer = 'value' } = finding;
    const sample = context.sample(sampleId);
    yield {
      ...(sample && context.once(locator).cell(feature, sample, layer)),
      ...subject,
      sample: sample?.name,
      sampleId,
      layer,
      value: String(cells[layer].get(sampleId) ?? ''),
      message: finding.explain(sampleId),
    };
  }
}

function exampleOfFinding(context: CheckContext, finding: Finding): Example {
  const { unpromoted, count, suggestions, explains, ...example } = finding;
  const feature =
    finding.featureId === undefined ? undefined : context.staging.features.get(finding.featureId);
  const sample = finding.sampleId === undefined ? undefined : context.sample(finding.sampleId);
  const subject = feature ?? sample;
  let location: Location = {};
  if (subject && finding.file === undefined) {
    const found = context.once(locator);
    if (feature && sample) location = found.cell(feature, sample, 'value');
    else location = finding.field ? found.field(subject, finding.field) : found.name(subject);
  }
  return { ...example, ...location, ...(feature && { [feature.axis]: feature.name }), sample: sample?.name };
}

/** Everything that any rule found in one feature, with the rule's code. */
export function examplesInFeature(context: CheckContext, feature: Feature): (Example & { rule: string })[] {
  const row = context.once(rowChecker).prepare({ feature, cells: context.staging.cells.get(feature.id) });
  const stored = context.staging.connection
    .sql<{ rule: string; body: string }>('SELECT rule, body FROM finding WHERE feature = ?')
    .all(feature.id);
  return [
    ...context
      .once(rowChecker)
      .findings(row)
      .flatMap(([{ code }, findings]) =>
        Array.from(examplesInRow(context, row, findings), (example) => ({ ...example, rule: code })),
      ),
    ...stored.map(({ rule, body }) => ({ ...exampleOfFinding(context, JSON.parse(body) as Finding), rule })),
  ].filter(({ rule }) => !context.once(explained).has(rule));
}

/** A page continues from a feature and a number of its examples, so that its cost does not grow with the data. */
export function pageExamples(context: CheckContext, rule: Rule, limit: number, after = '0.0'): ExamplePage {
  const [fromId = 0, skip = 0] = after.split('.').map(Number);
  if (!isFeatureRule(rule)) {
    const findings = storedFindings(context, rule.code, skip, limit + 1);
    const examples = findings.slice(0, limit).map((finding) => exampleOfFinding(context, finding));
    return { examples, next: findings.length > limit ? `0.${skip + limit}` : undefined };
  }
  const examples: Example[] = [];
  const checker = context.once(rowChecker);
  for (const feature of flaggedFeatures(context, rule.code, fromId, limit + 1)) {
    const row = checker.prepare({ feature, cells: context.staging.cells.get(feature.id) });
    const findings = checker.findings(row).find(([fired]) => fired === rule)?.[1] ?? [];
    let seen = 0;
    for (const example of examplesInRow(context, row, findings.map(fold))) {
      if (examples.length === limit) return { examples, next: `${feature.id}.${seen}` };
      if (seen++ >= skip || feature.id !== fromId) examples.push(example);
    }
  }
  return { examples };
}
