import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Actor } from '../../web/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { clearanceOf } from '../clearance.js';
import { locatePopulation, type PopulationAddress } from '../locate.js';
import { Receipt } from '../records/receipt.entity.js';
import { countRetractions, refuseIfRetracted } from '../records/retracted.js';
import { listMembers } from '../records/samples.js';
import { under } from '../sql.js';
import {
  type Dataset,
  findDatasets,
  NAMED_KINDS,
  type NamedDataset,
  type NamedKind,
  phenotypeDatasetOf,
  samplesTableOf,
} from './dataset.js';
import { genotypeFacts, type GenotypeFacts, type MarkerPosition, markerPositions } from './genotype-facts.js';
import { type MatrixColumn, PromotedMatrix, type PromotedRow } from './promoted-matrix.js';

export interface DatasetAddress extends PopulationAddress {
  dataset: string;
}

export interface FeatureDetail {
  matrix: PromotedMatrix<NamedDataset>;
  row: PromotedRow;
  /** Of a marker. */
  genotypes?: GenotypeFacts & { positions: MarkerPosition[] };
}

export const FEATURE_WORDS = { genotypes: 'marker', expression: 'probe set' } as const;

/** Reads promoted datasets of every kind. Those that someone may not see do not exist for them. */
@Injectable()
export class DatasetService {
  constructor(private readonly store: MainStore) {}

  async list(
    actor: Actor | undefined,
    address: PopulationAddress,
    kinds: readonly NamedKind[] = NAMED_KINDS,
  ): Promise<NamedDataset[]> {
    const { reader } = this.store;
    const place = await locatePopulation(reader, address);
    return (
      await Promise.all(kinds.map((kind) => findDatasets(reader, place, kind, clearanceOf(actor))))
    ).flat();
  }

  async open(
    actor: Actor | undefined,
    kind: NamedKind,
    address: DatasetAddress,
  ): Promise<PromotedMatrix<NamedDataset>> {
    const { reader } = this.store;
    const dataset = (await this.list(actor, address, [kind])).find(
      ({ name }) => nameKey(name) === nameKey(address.dataset),
    );
    if (!dataset) {
      const { population } = await locatePopulation(reader, address);
      await refuseIfRetracted(reader, population.key, clearanceOf(actor), { kind, dataset: address.dataset });
      throw new Refusal(
        'absent',
        `The population ${quoted(address.population)} has no dataset of ${kind} named ${quoted(address.dataset)} that you may see. Check its spelling.`,
      );
    }
    const samples = await reader.query<MatrixColumn[]>(
      `SELECT s.Id AS id, s.Name AS name FROM ${samplesTableOf(kind)} x
       JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId WHERE ${under(dataset.key, 'x')} ORDER BY x.OrderId`,
    );
    const founders =
      kind === 'genotypes'
        ? await reader.query<MatrixColumn[]>(
            `SELECT Id AS id, Name AS name FROM GenoFounder WHERE ${under(dataset.key)} ORDER BY Id`,
          )
        : [];
    const hasChanged = (): Promise<boolean> =>
      reader.existsBy(Receipt, { submissionId: dataset.receiptId, retractedAt: Not(IsNull()) });
    return new PromotedMatrix(reader, {
      dataset,
      clearance: clearanceOf(actor),
      samples,
      founders,
      hasChanged,
    });
  }

  async openPhenotypes(actor: Actor | undefined, address: PopulationAddress): Promise<PromotedMatrix> {
    const { reader } = this.store;
    const place = await locatePopulation(reader, address);
    const retractions = await countRetractions(reader, place.population.key);
    const shape = {
      dataset: await phenotypeDatasetOf(reader, place),
      clearance: clearanceOf(actor),
      samples: [],
      founders: [],
      hasChanged: async (): Promise<boolean> =>
        (await countRetractions(reader, place.population.key)) !== retractions,
    };
    // A promotion that commits from now on is left out whole, so the samples read next are enough.
    const [last] = await new PromotedMatrix(reader, shape).features({ before: Number.MAX_SAFE_INTEGER }, 1);
    const samples = (await listMembers(reader, place.population)).map(({ id, name }) => ({ id, name }));
    return new PromotedMatrix(reader, { ...shape, samples }).upTo(last?.position ?? 0);
  }

  /** Of a dataset that has been opened. */
  genotypeFacts(dataset: Dataset): Promise<GenotypeFacts> {
    return genotypeFacts(this.store.reader, dataset);
  }

  async feature(
    actor: Actor | undefined,
    kind: NamedKind,
    address: DatasetAddress,
    name: string,
  ): Promise<FeatureDetail> {
    const matrix = await this.open(actor, kind, address);
    const { dataset } = matrix;
    const row = await matrix.find(name);
    if (!row)
      throw new Refusal(
        'absent',
        `${quoted(dataset.name)} has no ${FEATURE_WORDS[kind]} ${quoted(name)}. Search the dataset for it.`,
      );
    if (kind === 'expression') return { matrix, row };
    const positions = await markerPositions(this.store.reader, dataset.key, row.feature);
    return { matrix, row, genotypes: { ...(await this.genotypeFacts(dataset)), positions } };
  }
}
