import { Injectable, Logger } from '@nestjs/common';
import { Receipt } from '../../catalog/index.js';
import { MainStore, WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { StagingStore, Submission } from '../../submissions/index.js';
import { type Verdict, verifyReceipt } from './verify-receipt.js';

/** Re-checks promoted data against its receipts. */
@Injectable()
export class Verifier {
  private readonly logger = new Logger(Verifier.name);

  constructor(
    private readonly workflow: WorkflowStore,
    private readonly main: MainStore,
    private readonly stagings: StagingStore,
  ) {}

  async *verify(only?: number): AsyncGenerator<Verdict> {
    const promoted = await this.workflow.reader.find(Submission, {
      select: { id: true },
      where: { state: 'promoted' },
    });
    const receipts = await this.main.reader.find(Receipt, { select: { submissionId: true } });
    const ids = new Set([
      ...promoted.map(({ id }) => id),
      ...receipts.map(({ submissionId }) => submissionId),
    ]);
    if (only !== undefined && !ids.has(only))
      throw new Refusal('absent', `Submission ${only} has not been promoted, so there is nothing to verify.`);
    for (const id of only === undefined ? [...ids].sort((a, b) => a - b) : [only])
      yield await this.verifyOne(id);
  }

  private async verifyOne(id: number): Promise<Verdict> {
    const submission = await this.workflow.reader.findOneBy(Submission, { id });
    if (submission) {
      try {
        return await this.stagings.read(submission, (staging) => verifyReceipt(this.main, id, staging));
      } catch (error) {
        // If it was the main database that failed, it does so again below.
        this.logger.warn({
          msg: 'Verifying without the staged data',
          submissionId: id,
          cause: String(error),
        });
      }
    }
    return verifyReceipt(this.main, id);
  }
}
