import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { formatCount } from '../words/index.js';

/** The same content is stored once, so it counts once. */
const USED_BYTES = `SELECT
  (SELECT COALESCE(SUM(bytes), 0) FROM (SELECT DISTINCT sha256, bytes FROM gr_upload WHERE uploaderId = ?) kept) +
  (SELECT COALESCE(SUM(bytes), 0) FROM gr_resumable WHERE ownerId = ?) AS used`;

/** How much may be sent at once, and how much each person may have stored. */
@Injectable()
export class QuotaService {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
  ) {}

  /** An unfinished upload counts with the length that it is to have. */
  async usedBy(userId: number, manager = this.store.reader): Promise<number> {
    const [row] = await manager.query<{ used: number | string }[]>(USED_BYTES, [userId, userId]);
    return Number(row?.used);
  }

  async roomFor(userId: number): Promise<number> {
    return Math.max(0, this.settings.env.GREENROOM_QUOTA_BYTES - (await this.usedBy(userId)));
  }

  /** Refuses an upload that is over the limit, or that does not fit into what `roomFor` gave. */
  requireFit(bytes: number, room = Infinity): void {
    const { GREENROOM_MAX_UPLOAD_BYTES: limit, GREENROOM_QUOTA_BYTES: quota } = this.settings.env;
    if (bytes > limit) {
      throw new Refusal(
        'over-limit',
        `The upload is larger than the ${formatCount(limit)} bytes that this server takes. Compress it, or ask an admin to raise the limit.`,
      );
    }
    if (bytes > room) throw overQuota(quota);
  }

  /** Makes the transactions that add to one person's uploads take turns. Call it before adding any. */
  async lock(transaction: EntityManager, userId: number): Promise<void> {
    if (this.store.dialect === 'mariadb')
      await transaction.query('SELECT id FROM gr_user WHERE id = ? FOR UPDATE', [userId]);
  }

  /** Rolls back a transaction whose new rows have taken the person over the quota. */
  async requireKept(transaction: EntityManager, userId: number): Promise<void> {
    const quota = this.settings.env.GREENROOM_QUOTA_BYTES;
    if ((await this.usedBy(userId, transaction)) > quota) throw overQuota(quota);
  }
}

function overQuota(quota: number): Refusal {
  return new Refusal(
    'over-limit',
    `The upload would take you over your quota of ${formatCount(quota)} bytes. Compress it, discard unfinished uploads on the page for a new submission, or ask an admin to raise the quota.`,
  );
}
