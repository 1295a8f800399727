import {
  createUnpublished,
  findOrCreatePublications,
  findPublications,
  type PhenotypeDataset,
} from '../../catalog/index.js';
import { traitFingerprint } from '../../checks/index.js';
import { LAYERS, type MatrixRow } from '../../staging/index.js';
import type { Row } from '../ledger.js';
import type { Promotion } from '../promotion-part.js';
import { assertPromotable, stagedBatches, summarise } from '../staged-rows.js';
import type { SampleColumn } from '../values/value-table.js';
import { findReusable, type FingerprintedTrait } from './phenotype-reuse.js';
import { type NumberedTrait, phenotypeRow, pubMedIdOf, valueTable, vectorsOf } from './phenotype-rows.js';
import { sampleColumns } from './samples.part.js';

/** GeneNetwork's trait numbers start at 10001 in each population. */
const TRAIT_NUMBER_BASE = 10_000;

interface Ids {
  number: number;
  phenotypeId: number;
}

type NewTrait = NumberedTrait & Ids;

function pubMedIdsOf(traits: readonly MatrixRow[]): Set<number> {
  return new Set(traits.flatMap(({ feature }) => pubMedIdOf(feature) ?? []));
}

/** Copies a submission's phenotypes, a batch at a time. */
export class PhenotypeCopy {
  /** The staged features that the population already had. */
  private readonly reused = new Set<number>();
  /** The first ids of each batch, which are all that the read-back needs to number it again. */
  private readonly firstIds: Ids[] = [];
  private unpublishedId?: number;

  constructor(
    private readonly promotion: Promotion,
    private readonly dataset: PhenotypeDataset,
  ) {}

  async write(): Promise<void> {
    const { staging, ledger, receipt, advance } = this.promotion;
    const samples = await sampleColumns(this.promotion);
    for (const batch of stagedBatches(staging, 'trait', samples)) {
      const traits = batch.map((row) => this.fingerprinted(row, samples));
      const twins = await findReusable(this.promotion, this.dataset, traits, samples);
      for (const { feature } of twins) this.reused.add(feature.id);
      await ledger.writeRows(
        'PublishReuse',
        this.dataset.key,
        twins.map(({ number, feature }) => ({
          publishXRefId: number,
          receiptId: receipt.submissionId,
          stagedFeatureId: feature.id,
        })),
      );
      await this.add(
        traits.filter(({ feature }) => !this.reused.has(feature.id)),
        samples,
      );
      await advance(batch.length);
    }
  }

  async readBack(): Promise<void> {
    const { staging, ledger, population, write, advance } = this.promotion;
    const samples = await sampleColumns(this.promotion);
    const firstIds = [...this.firstIds];
    for (const batch of stagedBatches(staging, 'trait', samples)) {
      const first = firstIds.shift();
      if (!first) throw new Error('The staging file changed during its promotion.');
      const traits = numbered(
        batch.filter(({ feature }) => !this.reused.has(feature.id)),
        first,
      );
      const publications = await findPublications(write.transaction, pubMedIdsOf(traits));
      await ledger.verifyRows('Phenotype', population.key, this.phenotypeRows(traits));
      await ledger.verifyRows(
        'PublishXRef',
        this.dataset.key,
        traits.map((trait) => this.linkRow(trait, publications)),
      );
      for (const layer of LAYERS) {
        await ledger.verifyValues(valueTable(this.dataset, layer), {
          features: vectorsOf(traits, layer),
          samples,
        });
      }
      await advance(batch.length);
    }
  }

  private fingerprinted(row: MatrixRow, samples: readonly SampleColumn[]): FingerprintedTrait {
    assertPromotable(row, samples);
    const values = samples
      .map(({ name, stagedId }) => [name, row.cells.value.number(stagedId)] as const)
      .filter(([, value]) => !Number.isNaN(value));
    return { ...row, fingerprint: traitFingerprint(row.feature.fields.get('description') ?? '', values) };
  }

  private async add(fresh: readonly FingerprintedTrait[], samples: readonly SampleColumn[]): Promise<void> {
    const { ledger, population, write, receipt } = this.promotion;
    const first = {
      number: TRAIT_NUMBER_BASE + (await write.reserveIds('PublishXRef', population.key, fresh.length)),
      phenotypeId: await write.reserveIds('Phenotype', population.key, fresh.length),
    };
    this.firstIds.push(first);
    if (fresh.length === 0) return;
    receipt.firstTraitNumber ??= first.number;
    receipt.lastTraitNumber = first.number + fresh.length - 1;

    const traits = numbered(fresh, first);
    const publications = await this.publicationsOf(traits);
    await ledger.writeRows('Phenotype', population.key, this.phenotypeRows(traits));
    await ledger.writeRows(
      'PublishXRef',
      this.dataset.key,
      traits.map((trait) => ({ ...this.linkRow(trait, publications), fingerprint: trait.fingerprint })),
    );
    for (const layer of LAYERS) {
      await ledger.writeValues(valueTable(this.dataset, layer), {
        features: vectorsOf(traits, layer),
        samples,
      });
    }
  }

  private async publicationsOf(traits: readonly MatrixRow[]): Promise<Map<number, number>> {
    const { ledger, write, title, target } = this.promotion;
    const { ids, created } = await findOrCreatePublications(write, pubMedIdsOf(traits));
    ledger.count('Publication', created);
    if (this.unpublishedId === undefined && traits.some(({ feature }) => pubMedIdOf(feature) === undefined)) {
      this.unpublishedId = await createUnpublished(write, title, target.proposals?.publication);
      ledger.count('Publication', 1);
    }
    return ids;
  }

  private phenotypeRows(traits: readonly NewTrait[]): Row[] {
    const { submissionId } = this.promotion.receipt;
    return traits.map(({ phenotypeId, feature }) => phenotypeRow(phenotypeId, feature, submissionId));
  }

  private linkRow({ number, phenotypeId, feature, cells }: NewTrait, publications: Map<number, number>): Row {
    const pubMedId = pubMedIdOf(feature);
    return {
      id: number,
      phenotypeId,
      publicationId: (pubMedId === undefined ? this.unpublishedId : publications.get(pubMedId)) ?? null,
      ...summarise(cells.value.numbers),
      receiptId: this.promotion.receipt.submissionId,
      stagedFeatureId: feature.id,
    };
  }
}

function numbered<Trait extends MatrixRow>(traits: readonly Trait[], first: Ids): (Trait & Ids)[] {
  return traits.map((trait, at) => ({
    ...trait,
    number: first.number + at,
    phenotypeId: first.phenotypeId + at,
  }));
}
