import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { MainStore, type Store, WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { probeFolder, Settings } from '../settings/index.js';

const PATIENCE_MS = 5000;
/** The server is ready without Redis, so waiting for it must not make a probe time out. */
const REDIS_PATIENCE_MS = 500;

type Condition = 'ok' | 'full' | 'down';

export interface Readiness {
  /** `degraded` still serves: jobs wait for Redis, and a full disk can be read. */
  status: 'ok' | 'degraded';
  checks: Record<'workflow' | 'main' | 'dataFolder', Condition> & { redis?: Condition };
}

function conditionOf(check: Promise<Condition>, patienceMs = PATIENCE_MS): Promise<Condition> {
  const down = 'down' as const;
  return Promise.race([check.catch(() => down), sleep(patienceMs, down, { ref: false })]);
}

async function pingStore(store: Store): Promise<'ok'> {
  await store.reader.query('SELECT 1');
  return 'ok';
}

async function pingRedis(url: string): Promise<Condition> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, { retryStrategy: () => null }).on('error', () => undefined);
  const condition = await conditionOf(
    redis.ping().then(() => 'ok'),
    REDIS_PATIENCE_MS,
  );
  redis.disconnect();
  return condition;
}

@Injectable()
export class HealthService {
  private checking?: Promise<Readiness>;

  constructor(
    private readonly settings: Settings,
    private readonly workflow: WorkflowStore,
    private readonly main: MainStore,
  ) {}

  /** Anyone may ask, so those who ask at once share one answer. */
  readiness(): Promise<Readiness> {
    return (this.checking ??= this.check().finally(() => (this.checking = undefined)));
  }

  private async check(): Promise<Readiness> {
    const { REDIS_URL } = this.settings.env;
    const [workflow, main, dataFolder, redis] = await Promise.all([
      conditionOf(pingStore(this.workflow)),
      conditionOf(pingStore(this.main)),
      conditionOf(probeFolder(this.settings.dataPath())),
      REDIS_URL === undefined ? undefined : pingRedis(REDIS_URL),
    ]);
    const checks = { workflow, main, dataFolder, redis };
    if (workflow === 'down' || main === 'down')
      throw new Refusal('unavailable', 'The database does not answer.', { checks });
    if (dataFolder === 'down')
      throw new Refusal('unavailable', 'The data folder cannot be written.', { checks });
    return { status: dataFolder === 'full' || redis === 'down' ? 'degraded' : 'ok', checks };
  }
}
