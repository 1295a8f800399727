import { Injectable } from '@nestjs/common';
import { MainStore } from '../../database/index.js';
import type { TidyRow } from '../../exports/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Actor } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import { findNamed } from '../catalog-write.js';
import { clearanceOf } from '../clearance.js';
import { type LocatedPopulation, locatePopulation, type PopulationAddress } from '../locate.js';
import { PhenotypeDataset, phenotypeDatasetName } from '../records/phenotype-dataset.entity.js';
import { Population } from '../records/population.entity.js';
import { Receipt } from '../records/receipt.entity.js';
import { changedMeanwhile, refuseIfRetracted } from '../records/retracted.js';
import { listMembers } from '../records/samples.js';
import { Species } from '../records/species.entity.js';
import { batches, keyedPages } from '../sql.js';
import { type Paging, PhenotypeQuery, type PromotedTrait, type TraitPage } from './phenotype-query.js';

const EXPORT_TRAITS = 500;
const EXPORT_VALUES = 5000;

interface PromotedValue {
  sample: string;
  value: number;
  se?: number;
  n?: number;
}

export interface TraitDetail extends LocatedPopulation {
  trait: PromotedTrait;
  otherFields: [field: string, value: string][];
  receipt: Receipt;
  /** In the population's order. */
  values: PromotedValue[];
}

/** Reads promoted phenotypes. Those that someone may not see do not exist for them. */
@Injectable()
export class PhenotypeService {
  constructor(private readonly store: MainStore) {}

  async list(
    actor: Actor | undefined,
    address: PopulationAddress,
    search: string,
    paging: Paging,
  ): Promise<LocatedPopulation & TraitPage> {
    const place = await locatePopulation(this.store.reader, address);
    const query = await this.query(actor, place);
    return { ...place, ...(await query.matching(search).page(paging)) };
  }

  /** The traits that one promotion added or reused. */
  async listPromoted(
    actor: Actor | undefined,
    receipt: Receipt,
    search: string,
    paging: Paging,
  ): Promise<LocatedPopulation & TraitPage> {
    const { reader } = this.store;
    const { speciesId, populationId } = receipt;
    const place = {
      species: await reader.findOneByOrFail(Species, { id: speciesId }),
      population: await reader.findOneByOrFail(Population, { speciesId, id: populationId }),
    };
    const query = await this.query(actor, place);
    return { ...place, ...(await query.promotedBy(receipt.submissionId).matching(search).page(paging)) };
  }

  async get(actor: Actor | undefined, address: PopulationAddress, number: number): Promise<TraitDetail> {
    const { reader } = this.store;
    const place = await locatePopulation(reader, address);
    const query = await this.query(actor, place);
    const [trait] = await query.where('x.Id = ?', number).traits({}, 1);
    if (!trait) {
      await refuseIfRetracted(reader, place.population.key, clearanceOf(actor), { trait: number });
      throw new Refusal(
        'absent',
        `The population ${quoted(place.population.name)} has no trait ${number} that you may see.`,
      );
    }
    const bySample = new Map((await query.values([trait])).map((row) => [row.sampleId, row]));
    const values = (await listMembers(reader, place.population)).flatMap(({ id, name }) => {
      const row = bySample.get(id);
      return row ? [{ sample: name, value: row.value, se: row.se ?? undefined, n: row.n ?? undefined }] : [];
    });
    const receipt = await reader.findOneByOrFail(Receipt, { submissionId: trait.receiptId });
    const otherFields = Object.entries(JSON.parse(trait.otherFields) as Record<string, string>);
    return { ...place, trait, otherFields, receipt, values };
  }

  /** Refuses an unknown population at once. The rows are read as they are asked for. */
  async tidyRows(actor: Actor | undefined, address: PopulationAddress): Promise<AsyncIterable<TidyRow[]>> {
    const place = await locatePopulation(this.store.reader, address);
    const query = await this.query(actor, place);
    // A promotion that commits during the export is left out whole, so the samples read next are enough.
    const [last] = await query.traits({ before: Number.MAX_SAFE_INTEGER }, 1);
    const members = await listMembers(this.store.reader, place.population);
    return tidyBatches(
      query.where('x.Id <= ?', last?.number ?? 0),
      new Map(members.map(({ id, name }) => [id, name])),
    );
  }

  private async query(actor: Actor | undefined, place: LocatedPopulation): Promise<PhenotypeQuery> {
    const { reader } = this.store;
    const { key, name } = place.population;
    const dataset = await findNamed(reader, PhenotypeDataset, key, phenotypeDatasetName(name));
    return new PhenotypeQuery(reader, { ...place, dataset }, clearanceOf(actor));
  }
}

async function* tidyBatches(
  query: PhenotypeQuery,
  sampleNames: Map<number, string>,
): AsyncGenerator<TidyRow[]> {
  const retractions = await query.countRetractions();
  const pages = keyedPages<PromotedTrait>((last) => query.traits({ after: last?.number }, EXPORT_TRAITS));
  for await (const page of pages) {
    for (const traits of batches(page, EXPORT_TRAITS, {
      of: ({ valueCount }) => valueCount,
      heaviest: EXPORT_VALUES,
    })) {
      const byNumber = new Map(traits.map((trait) => [trait.number, trait]));
      yield (await query.values(traits)).map(({ number, sampleId, value, se, n }) => {
        const [trait, sample] = [byNumber.get(number), sampleNames.get(sampleId)];
        if (!trait || sample === undefined)
          throw new Error(`Trait ${number} has a value for no sample of its population.`);
        return { trait: trait.name, sample, value, se: se ?? undefined, n: n ?? undefined, id: trait.id };
      });
    }
  }
  if ((await query.countRetractions()) !== retractions) throw changedMeanwhile();
}
