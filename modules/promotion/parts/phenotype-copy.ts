import {
  createUnpublished,
  findOrCreatePublications,
  insertRows,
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

type NewTrait = FingerprintedTrait & NumberedTrait & { phenotypeId: number };

function pubMedIdsOf(traits: readonly MatrixRow[]): Set<number> {
  return new Set(traits.flatMap(({ feature }) => pubMedIdOf(feature) ?? []));
}

/** Copies a submission's phenotypes, a batch at a time. */
export class PhenotypeCopy {
  private unpublishedId?: number;

  constructor(
    private readonly promotion: Promotion,
    private readonly dataset: PhenotypeDataset,
  ) {}

  async write(): Promise<void> {
    const { staging, advance } = this.promotion;
    const samples = await sampleColumns(this.promotion);
    for (const batch of stagedBatches(staging, 'trait', samples)) {
      const traits = batch.map((row) => this.fingerprinted(row, samples));
      const twins = await findReusable(this.promotion, this.dataset, traits, samples);
      await this.reuse(twins);
      const reused = new Set(twins.map(({ feature }) => feature.id));
      const fresh = traits.filter(({ feature }) => !reused.has(feature.id));
      if (fresh.length > 0) await this.add(fresh, samples);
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

  private async reuse(twins: readonly NumberedTrait[]): Promise<void> {
    const { write, ledger, receipt } = this.promotion;
    const rows = twins.map(({ number, feature }) => ({
      publishXRefId: number,
      receiptId: receipt.submissionId,
      stagedFeatureId: feature.id,
    }));
    await insertRows(write.transaction, 'PublishReuse', rows, this.dataset.key);
    ledger.count('PublishReuse', rows.length);
  }

  private async add(fresh: readonly FingerprintedTrait[], samples: readonly SampleColumn[]): Promise<void> {
    const { ledger, population, write, receipt } = this.promotion;
    const number = TRAIT_NUMBER_BASE + (await write.reserveIds('PublishXRef', population.key, fresh.length));
    const phenotypeId = await write.reserveIds('Phenotype', population.key, fresh.length);
    receipt.firstTraitNumber ??= number;
    receipt.lastTraitNumber = number + fresh.length - 1;

    const traits = fresh.map((trait, at) => ({
      ...trait,
      number: number + at,
      phenotypeId: phenotypeId + at,
    }));
    const publications = await this.publicationsOf(traits);
    await ledger.addRows(
      'Phenotype',
      population.key,
      traits.map((trait) => phenotypeRow(trait.phenotypeId, trait.feature, receipt.submissionId)),
    );
    await ledger.addRows(
      'PublishXRef',
      this.dataset.key,
      traits.map((trait) => this.linkRow(trait, publications)),
    );
    for (const layer of LAYERS)
      await ledger.addValues(valueTable(this.dataset, layer), {
        features: vectorsOf(traits, layer),
        samples,
      });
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

  private linkRow(trait: NewTrait, publications: Map<number, number>): Row {
    const { number, phenotypeId, feature, cells, fingerprint } = trait;
    const pubMedId = pubMedIdOf(feature);
    return {
      id: number,
      phenotypeId,
      publicationId: (pubMedId === undefined ? this.unpublishedId : publications.get(pubMedId)) ?? null,
      ...summarise(cells.value.numbers),
      receiptId: this.promotion.receipt.submissionId,
      stagedFeatureId: feature.id,
      fingerprint,
    };
  }
}
