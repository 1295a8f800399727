import { type Kind, type Part, PROMOTED_PARTS, type Role, type StudyFacts } from '../formats/index.js';
import {
  type Axis,
  type Reference,
  referencesToSamples,
  type Sample,
  type StagedFile,
  type Staging,
} from '../staging/index.js';
import { nameKey } from '../words/index.js';
import { AxisTotals } from './axis-totals.js';
import type { CatalogFacts, Known } from './catalog-view.js';
import { checkState } from './check-state.js';
import type { Target } from './target.js';

export type Totals = Record<Axis, AxisTotals>;

export function readTotals(staging: Staging): Totals {
  const stored = checkState(staging).get('totals');
  if (!stored) throw new Error('The staging file has not been checked.');
  return { trait: AxisTotals.fromJson(stored.trait), marker: AxisTotals.fromJson(stored.marker) };
}

/** What a rule may know beside the thing that it checks. */
export class CheckContext {
  readonly kind: Kind;
  readonly study: StudyFacts;
  /** Absent, like `catalog`, when files are checked without a server. */
  readonly target: Target | undefined;
  readonly catalog: CatalogFacts | undefined;
  /** In order, founders included. */
  readonly samples: readonly Sample[];
  private readonly samplesById: Map<number, Sample>;
  private readonly remembered = new Map<unknown, unknown>();
  private readonly knownAxes: Set<string>;

  constructor(
    readonly staging: Staging,
    readonly totals: Totals = readTotals(staging),
  ) {
    ({ kind: this.kind, study: this.study } = staging.bundle());
    this.target = checkState(staging).get('target');
    this.catalog = checkState(staging).get('catalog');
    this.samples = staging.samples.all();
    this.samplesById = new Map(this.samples.map((sample) => [sample.id, sample]));
    const anyKnown = staging.connection.sql('SELECT 1 FROM known WHERE axis = ? LIMIT 1');
    this.knownAxes = new Set(['trait', 'marker', 'sample'].filter((axis) => anyKnown.get(axis)));
  }

  promotes(part: Part | undefined): boolean {
    return part === undefined || PROMOTED_PARTS[this.kind].includes(part);
  }

  /** The tables that were read, in order. */
  get files(): readonly StagedFile[] {
    return this.once(stagedFiles);
  }

  /** The name of the first file with this role. */
  fileOf(role: Role): string | undefined {
    return this.files.find((file) => file.role === role)?.name;
  }

  sample(id: number): Sample | undefined {
    return this.samplesById.get(id);
  }

  sampleName(id: number): string {
    return this.sample(id)?.name ?? '';
  }

  sampleReference(id: number): Reference {
    return this.once(sampleReferences).get(id) ?? '';
  }

  /** The catalog's records of that name. Only phenotypes can have more than one. */
  known<Of extends Known['axis']>(axis: Of, name: string): Extract<Known, { axis: Of }>[] {
    if (!this.knownAxes.has(axis)) return [];
    return this.staging.connection
      .sql<{ body: string }>('SELECT body FROM known WHERE axis = ? AND name_key = ?')
      .all(axis, nameKey(name))
      .map((row) => JSON.parse(row.body) as Extract<Known, { axis: Of }>);
  }

  /** The commonest tags of a feature rule or a facet. */
  tags(code: string, limit: number): { tag: string; count: number }[] {
    return this.staging.connection
      .sql<{ tag: string; count: number }>(
        'SELECT tag, count FROM tally WHERE rule = ? ORDER BY count DESC, tag LIMIT ?',
      )
      .all(code, limit);
  }

  /** Works something out once for all the rules and features that need it. */
  once<Result>(compute: (context: CheckContext) => Result): Result {
    if (!this.remembered.has(compute)) this.remembered.set(compute, compute(this));
    return this.remembered.get(compute) as Result;
  }
}

function sampleReferences(context: CheckContext): Map<number, Reference> {
  return referencesToSamples(context.samples);
}

function stagedFiles({ staging }: CheckContext): StagedFile[] {
  return staging.sources.files();
}
