import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get } from '@nestjs/common';
import { MainStore, type Store, WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { Allow } from './access.decorator.js';

const PATIENCE_MS = 5000;

function answers(store: Store): Promise<boolean> {
  const answer = store.reader.query('SELECT 1').then(
    () => true,
    () => false,
  );
  return Promise.race([answer, sleep(PATIENCE_MS, false, { ref: false })]);
}

@Controller('health')
@Allow('anyone')
export class HealthController {
  constructor(
    private readonly workflow: WorkflowStore,
    private readonly main: MainStore,
  ) {}

  @Get()
  async ready(): Promise<{ status: 'ok' }> {
    const [workflow, main] = await Promise.all([answers(this.workflow), answers(this.main)]);
    if (workflow && main) return { status: 'ok' };
    throw new Refusal('unavailable', 'The database does not answer.', { stores: { workflow, main } });
  }

  @Get('live')
  live(): { status: 'ok' } {
    return { status: 'ok' };
  }
}
