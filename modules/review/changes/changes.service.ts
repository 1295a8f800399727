import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type EntityManager, LessThan } from 'typeorm';
import type { Actor } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import { FixLog, type Step } from '../../fixes/index.js';
import { Refusal } from '../../refusal/index.js';
import { AuditLog, FileService, StagingStore, type Submission } from '../../submissions/index.js';
import type { Comparison } from './digests.js';
import { alterations, type Altered } from './outline.js';
import { Look, Round } from './round.entity.js';

const DECISIONS = ['approve', 'request-changes', 'reject'];
const STEPS_LISTED = 50;

type Steps = { count: number; examples: Pick<Step, 'id' | 'description' | 'author'>[] };

export interface RoundChanges {
  /** The round that it is compared with, and what this curator did then. */
  since: Pick<Round, 'round' | 'revision' | 'at'> & { seen: boolean; decision: string | null };
  identical: boolean;
  details: Altered<string>[];
  counts: Altered<number>[];
  files: { id: number; name: string; change: 'added' | 'removed' }[];
  steps: Steps;
  undone: Steps;
  /** `pending` while a job compares the data, and `unavailable` if that could not be done. */
  data: Comparison[] | 'pending' | 'unavailable';
}

function onlyIn(these: Round, those: Round): number[] {
  const others = new Set(those.outline.appliedSteps);
  return these.outline.appliedSteps.filter((id) => !others.has(id));
}

function stepsOf(log: FixLog, ids: number[]): Steps {
  const steps = ids.slice(0, STEPS_LISTED).flatMap((id) => log.step(id) ?? []);
  return {
    count: ids.length,
    examples: steps.map(({ id, description, author }) => ({ id, description, author })),
  };
}

async function noteLook(transaction: EntityManager, look: Omit<Look, 'decision'>): Promise<void> {
  await transaction.createQueryBuilder().insert().into(Look).values(look).orIgnore().execute();
}

/** What has changed since a curator last looked. Looks count by rounds, so reloading the page loses nothing. */
@Injectable()
export class ChangesService implements OnModuleInit {
  constructor(
    private readonly store: WorkflowStore,
    private readonly audit: AuditLog,
    private readonly staged: StagingStore,
    private readonly files: FileService,
  ) {}

  onModuleInit(): void {
    this.audit.subscribe(async ({ type, actorId }, { id, round }, transaction) => {
      if (!DECISIONS.includes(type) || actorId === null) return;
      const look = { submissionId: id, userId: actorId, round };
      await noteLook(transaction, look);
      await transaction.update(Look, look, { decision: type });
    });
  }

  async noteLook(curator: Actor, { id, round }: Submission): Promise<void> {
    const look = { submissionId: id, userId: curator.id, round };
    if (await this.store.reader.existsBy(Look, look)) return;
    await this.store.transaction((transaction) => noteLook(transaction, look));
  }

  /** Against the `chosen` round, or the last that this curator saw, or else the one before this. */
  async since(curator: Actor, submission: Submission, chosen?: number): Promise<RoundChanges | undefined> {
    const { id: submissionId, round } = submission;
    if (chosen !== undefined && chosen >= round) {
      throw new Refusal('malformed', `This is round ${round}. Compare it with an earlier one.`, {
        field: 'since',
      });
    }
    const { reader } = this.store;
    const look = await reader.findOne(Look, {
      where: { submissionId, userId: curator.id, round: chosen ?? LessThan(round) },
      order: { round: 'DESC' },
    });
    const then = await reader.findOneBy(Round, { submissionId, round: chosen ?? look?.round ?? round - 1 });
    const now = await reader.findOneBy(Round, { submissionId, round });
    if (!then || !now) return undefined;

    const identical = then.revision === now.revision;
    const { revision, at } = then;
    return {
      since: { round: then.round, revision, at, seen: look !== null, decision: look?.decision ?? null },
      identical,
      details: alterations(then.outline.details, now.outline.details),
      counts: alterations({ ...then.outline.counts }, { ...now.outline.counts }),
      files: await this.filesBetween(submission, then, now),
      ...(await this.staged.read(submission, (staging) => ({
        steps: stepsOf(new FixLog(staging), onlyIn(now, then)),
        undone: stepsOf(new FixLog(staging), onlyIn(then, now)),
      }))),
      data: identical
        ? []
        : (now.comparisons?.[then.round] ?? (now.jobId === null ? 'unavailable' : 'pending')),
    };
  }

  private async filesBetween(
    submission: Submission,
    then: Round,
    now: Round,
  ): Promise<RoundChanges['files']> {
    return (await this.files.all(submission)).flatMap(({ id, name, addedIn, replacedIn }) => {
      const [was, is] = [then, now].map(
        ({ revision }) => addedIn <= revision && revision < (replacedIn ?? Infinity),
      );
      return was === is ? [] : [{ id, name, change: is ? 'added' : 'removed' }];
    });
  }
}
