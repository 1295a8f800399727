import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { CatalogWrite, findOrCreateTarget, Receipt } from '../catalog/index.js';
import type { Target } from '../checks/index.js';
import { MainStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import type { Staging } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import { type Fenced, type JobKey, lockJob, PATIENCE, settleJob } from './attempt.js';
import { Ledger } from './ledger.js';
import { partsOf } from './parts/parts.js';
import { sampleColumns } from './parts/samples.part.js';
import type { Promotion } from './promotion-part.js';
import { bulkValuesOf } from './values/bulk-values.js';

/** One job's go at promoting one revision. */
export interface Attempt extends JobKey {
  revision: number;
}

export interface PromotionRequest extends Attempt, Fenced {
  title: string;
  target: Target;
  ownerId: number;
  approverId: number;
  progress?: (fraction: number, activity: string) => void;
}

/** Copies staged data into the main database: all of it or none, and once. */
@Injectable()
export class PromotionService {
  constructor(private readonly store: MainStore) {}

  findReceipt(submissionId: number): Promise<Receipt | null> {
    return this.store.reader.findOneBy(Receipt, { submissionId });
  }

  /** Locks are taken in this order: the job, the species, then the counters of species and of publications. */
  async promote(staging: Staging, request: PromotionRequest): Promise<Receipt> {
    const { submissionId, revision, target } = request;
    const staged = staging.meta.get('revision');
    if (staged !== revision) {
      throw new Refusal(
        'conflict',
        `Revision ${revision} was approved, but the staged data is revision ${staged ?? 'unknown'}. ` +
          'Nothing was promoted. Review the submission again.',
      );
    }
    request.progress?.(0, 'Waiting for other changes to this species');
    return this.store.transaction(async (transaction) => {
      const { calledOff } = await lockJob(transaction, request);
      const write = await CatalogWrite.open(transaction, target.species, submissionId);
      const earlier = await transaction.findOneBy(Receipt, { submissionId });
      if (earlier?.revision === revision && earlier.ownerId === request.ownerId) return earlier;
      if (earlier) {
        throw new Refusal(
          'conflict',
          `The main database holds another promotion of submission ${submissionId}, at revision ${earlier.revision}. ` +
            'Nothing was promoted. Ask an administrator whether both databases were restored from the same backup.',
        );
      }
      if (calledOff)
        throw new Refusal('conflict', 'This promotion was called off. Approve the submission again.');
      const receipt = await copy(staging, request, write);
      await request.fence?.();
      return receipt;
    }, PATIENCE);
  }

  /** Whether a job that has ended did promote. After a no, it never can. */
  settle(attempt: Attempt): Promise<boolean> {
    const { submissionId, revision } = attempt;
    return settleJob(this.store, attempt, (database) =>
      database.existsBy(Receipt, { submissionId, revision }),
    );
  }
}

async function copy(staging: Staging, request: PromotionRequest, write: CatalogWrite): Promise<Receipt> {
  const { submissionId, revision, ownerId, approverId, target, title, progress } = request;
  const { transaction } = write;
  const parts = partsOf(target.kind);
  const ledger = new Ledger(transaction, await bulkValuesOf(transaction));

  // It goes in early because the records point to it, and is completed last.
  const receipt = transaction.create(Receipt, {
    submissionId,
    revision,
    ownerId,
    approverId,
    kind: target.kind,
    confidential: target.confidential,
    contentHash: '',
    counts: {},
    promotedAt: 0,
  });
  const { created, population, assembly, platform, tissue } = await findOrCreateTarget(
    write,
    target,
    ({ key }) => transaction.insert(Receipt, Object.assign(receipt, key)),
  );
  for (const table of created) ledger.count(table, 1);

  const size = parts.reduce((sum, part) => sum + (part.size?.(staging) ?? 0), 0);
  let done = 0;
  const advance = async (features: number): Promise<void> => {
    done += features;
    progress?.(done / size, 'Writing to the main database and reading it back');
    // SQLite never waits, so nothing else would give the process's timers a turn.
    await nextTurn();
  };

  const promotion: Promotion = {
    staging,
    target,
    title,
    write,
    population,
    assembly,
    platform,
    tissue,
    receipt,
    ledger,
    advance,
  };
  for (const part of parts) await part.write(promotion);
  // A sample without a row leaves no trace of the submission, so its name could not be verified later.
  for (const { id, name } of await sampleColumns(promotion))
    if (ledger.samples.has(id)) ledger.hash.add(`Strain/${id}`, nameKey(name));

  Object.assign(receipt, {
    contentHash: ledger.hash.toString(),
    counts: ledger.counts,
    promotedAt: Date.now(),
  });
  await transaction.save(receipt);
  return transaction.findOneByOrFail(Receipt, { submissionId });
}
