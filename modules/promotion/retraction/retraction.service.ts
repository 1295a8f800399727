import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type EntityManager, IsNull, Not } from 'typeorm';
import { CatalogWrite, Receipt, Species } from '../../catalog/index.js';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { type Fenced, type JobKey, lockJob, PATIENCE, settleJob } from '../attempt.js';
import type { ReadSource } from './hand-over.js';
import { assertHeirsCanShare, ATTRIBUTE_HEIR, ownedBy, type Reuser, reusersOf, reusing } from './heirs.js';
import { removePromoted } from './removals.js';

export interface RetractionRequest extends JobKey, Fenced {
  retractorId: number;
  reason: string;
  readSource: ReadSource;
  progress?: (fraction: number) => void;
}

export interface RetractionPlan {
  /** What would go. */
  tables: { table: string; label: string; rows: number }[];
  /** The later promotions that would keep some of its phenotypes. */
  reusers: Reuser[];
}

/** These go whole, so the receipt has their sizes. */
const DATASET_TABLES = {
  GenoFreeze: 'Genotype datasets',
  GenoXRef: 'Markers in the dataset',
  GenoData: 'Calls',
  GenoFounder: 'Founders',
  GenoFounderData: 'Founders’ calls',
  ProbeSetFreeze: 'Expression datasets',
  ProbeSetXRef: 'Probe sets in the dataset',
  ProbeSetData: 'Expression values',
};

async function receiptOf(database: EntityManager, submissionId: number): Promise<Receipt> {
  const receipt = await database.findOneBy(Receipt, { submissionId });
  if (receipt) return receipt;
  throw new Refusal(
    'conflict',
    `The main database has no promotion of submission ${submissionId}, so nothing was retracted. ` +
      'Ask an administrator whether both databases were restored from the same backup.',
  );
}

/** Takes a promotion's data out of the main database again: all of it or none, and once. */
@Injectable()
export class RetractionService {
  constructor(private readonly store: MainStore) {}

  async plan(submissionId: number): Promise<RetractionPlan> {
    const { reader } = this.store;
    const receipt = await receiptOf(reader, submissionId);
    const [phenotypes] = await reader.query<{ traits: number; cells: number }[]>(
      `SELECT count(*) AS traits, CAST(coalesce(sum(x.ValueCount), 0) AS INTEGER) AS cells FROM PublishXRef x
       WHERE ${ownedBy(receipt)} AND NOT EXISTS (SELECT 1 FROM PublishReuse u WHERE ${reusing('u')})`,
    );
    const [attributes] = await reader.query<{ cells: number }[]>(
      `SELECT count(*) AS cells FROM CaseAttributeXRef
       WHERE ${ownedBy(receipt, 'CaseAttributeXRef')} AND ${ATTRIBUTE_HEIR} IS NULL`,
    );
    const tables = [
      { table: 'PublishXRef', label: 'Phenotypes', rows: phenotypes?.traits ?? 0 },
      { table: 'PublishData', label: 'Phenotype values', rows: phenotypes?.cells ?? 0 },
      ...Object.entries(DATASET_TABLES).map(([table, label]) => ({
        table,
        label,
        rows: receipt.counts[table] ?? 0,
      })),
      { table: 'CaseAttributeXRef', label: 'Values of attributes', rows: attributes?.cells ?? 0 },
    ];
    return { tables: tables.filter(({ rows }) => rows > 0), reusers: await reusersOf(reader, receipt) };
  }

  /** It locks as a promotion does: the job, then the species. */
  retract(request: RetractionRequest): Promise<void> {
    const { submissionId, retractorId, reason, readSource, progress } = request;
    return this.store.transaction(async (transaction) => {
      const { calledOff } = await lockJob(transaction, request);
      const { speciesId } = await receiptOf(transaction, submissionId);
      const species = await transaction.findOneByOrFail(Species, { id: speciesId });
      const write = await CatalogWrite.open(transaction, species.name);
      // Another job may have retracted it while this one waited for the lock.
      const receipt = await receiptOf(transaction, submissionId);
      if (receipt.retractedAt !== null) return;
      if (calledOff)
        throw new Refusal('conflict', 'This retraction was called off. Retract the submission again.');
      await assertHeirsCanShare(transaction, receipt);

      const { PublishXRef = 0, PublishReuse = 0, GenoXRef = 0, ProbeSetXRef = 0 } = receipt.counts;
      let done = 0;
      const advance = async (features: number): Promise<void> => {
        done += features;
        progress?.(done / (PublishXRef + PublishReuse + GenoXRef + ProbeSetXRef));
        // SQLite never waits, so nothing else would give the process's timers a turn.
        await nextTurn();
      };
      await removePromoted({ write, receipt, readSource, advance });
      await transaction.update(
        Receipt,
        { submissionId },
        { retractedAt: Date.now(), retractorId, retractionReason: reason },
      );
      await request.fence?.();
    }, PATIENCE);
  }

  /** Whether a job that has ended did retract. After a no, it never can. */
  settle(job: JobKey): Promise<boolean> {
    const where = { submissionId: job.submissionId, retractedAt: Not(IsNull()) };
    return settleJob(this.store, job, (database) => database.existsBy(Receipt, where));
  }
}
