import { Injectable } from '@nestjs/common';
import { UserService } from '../../accounts/index.js';
import {
  DatasetService,
  PhenotypeService,
  type PopulationAddress,
  type PromotedMatrix,
  type PromotedRow,
  Receipt,
} from '../../catalog/index.js';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Cell, type Layer, LAYERS, type Staging } from '../../staging/index.js';
import {
  FileService,
  meets,
  StagingStore,
  SubmissionAccess,
  SubmissionService,
} from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { CellTracer, type Origin, type Touch, type Trace } from './cell-tracer.js';
import type { FeatureParams, ProvenanceQuery } from './provenance.dto.js';

export const CELLS_ON_A_PAGE = 100;

interface PromotedCell {
  sample: string;
  founder: boolean;
  layer: Layer;
  value: number;
}

interface FixOfCell extends Omit<Touch, 'step'> {
  step: number;
  description: string;
  at: string;
  author?: string;
  path?: string;
}

interface TracedCell extends PromotedCell {
  /** Of a call. */
  code?: Cell;
  status?: Trace['status'];
  origins?: Origin[];
  fixes?: FixOfCell[];
  /** Of the cell in the submission's grid. */
  path?: string;
}

/** All but the first four fields are for those who may see the submission, and people for those who take part. */
export interface Provenance {
  feature: { id: string; name: string; path: string };
  promotedAt: string;
  cells: TracedCell[];
  /** On all pages together. */
  total: number;
  submission?: { id: number; title: string; revision: number; path: string };
  files?: { name: string; sha256: string; path: string }[];
  submitter?: string;
  approver?: string;
}

function cellsOf({ samples, founders }: PromotedMatrix, row: PromotedRow): PromotedCell[] {
  const cells = [
    ...samples.flatMap(({ name }, at) =>
      LAYERS.map((layer) => ({ sample: name, founder: false, layer, value: row[layer][at] ?? NaN })),
    ),
    ...founders.map(({ name }, at) => ({
      sample: name,
      founder: true,
      layer: 'value' as const,
      value: row.founders[at] ?? NaN,
    })),
  ];
  return cells.filter(({ value }) => !Number.isNaN(value));
}

function traced(
  staging: Staging,
  featureId: number,
  cells: readonly PromotedCell[],
  { path, showsPeople }: { path: string; showsPeople: boolean },
): TracedCell[] {
  const tracer = new CellTracer(staging);
  const staged = staging.cells.get(featureId);
  const keyOf = (founder: boolean, name: string): string => `${founder}/${nameKey(name)}`;
  const samples = [...staging.promotedSamples(), ...staging.samples.all().filter(({ founder }) => founder)];
  const ids = new Map(samples.map(({ id, founder, name }) => [keyOf(founder, name), id]));
  const isCall = staging.features.get(featureId)?.axis === 'marker';
  const codes = (isCall && staging.settings.get('genotypeCodes')) || [];
  const shown = (cell: Cell): Cell =>
    codes.flatMap(({ call, symbol }) => (call === cell ? symbol : [])).join(' or ') || cell;

  return cells.map((cell) => {
    const { sample, founder, layer, value } = cell;
    const sampleId = ids.get(keyOf(founder, sample));
    // An inherited trait can have a standard error that only another submission brought.
    if (sampleId === undefined || staged[layer].get(sampleId) !== value) return cell;
    const { status, origins, touches } = tracer.trace(featureId, sampleId, layer);
    return {
      ...cell,
      code: isCall ? shown(value) : undefined,
      status,
      origins: origins.map((origin) => ({ ...origin, read: shown(origin.read) })),
      fixes: touches.map(
        ({ step: { id, description, at, author }, changed, before = null, after = null }) => ({
          ...{ step: id, description, at, changed },
          ...(changed !== 'reading' && { before: shown(before), after: shown(after) }),
          ...(showsPeople && { author: author.name, path: `${path}/history/${id}` }),
        }),
      ),
      path: `${path}/data?feature=${featureId}&sample=${sampleId}&layer=${layer}`,
    };
  });
}

/** Leads from promoted values back to where they came from. */
@Injectable()
export class ProvenanceService {
  constructor(
    private readonly store: MainStore,
    private readonly phenotypes: PhenotypeService,
    private readonly datasets: DatasetService,
    private readonly submissions: SubmissionService,
    private readonly access: SubmissionAccess,
    private readonly stagings: StagingStore,
    private readonly files: FileService,
    private readonly users: UserService,
  ) {}

  async ofPhenotype(
    actor: Actor,
    address: PopulationAddress,
    number: number,
    query: ProvenanceQuery,
  ): Promise<Provenance> {
    await this.phenotypes.get(actor, address, number);
    const matrix = await this.datasets.openPhenotypes(actor, address);
    const row = await matrix.find(String(number));
    if (!row) throw new Refusal('gone', `Trait ${number} has just been retracted.`);
    return this.of(actor, matrix, row, query);
  }

  async ofFeature(actor: Actor, address: FeatureParams, query: ProvenanceQuery): Promise<Provenance> {
    const { matrix, row } = await this.datasets.feature(actor, address.kind, address, address.feature);
    return this.of(actor, matrix, row, query);
  }

  private async of(
    actor: Actor,
    matrix: PromotedMatrix,
    row: PromotedRow,
    { sample, page = 1 }: ProvenanceQuery,
  ): Promise<Provenance> {
    const { id, name, path: featurePath, receiptId, stagedFeatureId } = row.feature;
    const all = cellsOf(matrix, row).filter((cell) => !sample || nameKey(cell.sample) === nameKey(sample));
    if (sample && all.length === 0)
      throw new Refusal(
        'absent',
        `${quoted(name)} has no value for a sample named ${quoted(sample)}. Check its spelling.`,
      );
    const receipt = await this.store.reader.findOneByOrFail(Receipt, { submissionId: receiptId });
    const forAnyone = {
      feature: { id, name, path: featurePath },
      promotedAt: new Date(receipt.promotedAt).toISOString(),
      cells: all.slice((page - 1) * CELLS_ON_A_PAGE, page * CELLS_ON_A_PAGE),
      total: all.length,
    };
    const submission = await this.submissions.find(receiptId);
    const relation = submission && (await this.access.relationOf(actor, submission));
    if (!submission || !relation) return forAnyone;

    const path = `/submissions/${receiptId}`;
    const showsPeople = meets(relation, 'take-part');
    const names = await this.users.names(showsPeople ? [receipt.ownerId, receipt.approverId] : []);
    const files = (await this.files.all(submission)).filter(({ replacedIn }) => replacedIn === null);
    return {
      ...forAnyone,
      submission: { id: receiptId, title: submission.title, revision: receipt.revision, path },
      files: files.map((file) => ({
        name: file.name,
        sha256: file.sha256,
        path: `/api/v1${path}/files/${file.id}`,
      })),
      submitter: names.get(receipt.ownerId),
      approver: names.get(receipt.approverId),
      cells: await this.stagings.read(submission, (staging) =>
        traced(staging, stagedFeatureId, forAnyone.cells, { path, showsPeople }),
      ),
    };
  }
}
