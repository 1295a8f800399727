import { Injectable } from '@nestjs/common';
import { lookUp, newInTarget, type NewRecord } from '../catalog/index.js';
import type { Target } from '../checks/index.js';
import { MainStore } from '../database/index.js';
import type { Staging } from '../staging/index.js';
import { partsOf } from './parts/parts.js';
import type { PartPlan, PromotionPlan } from './promotion-part.js';

const DIFFERENCES_SHOWN = 20;

function planOf({ type, table, name, nearest, details, advice }: NewRecord): PartPlan {
  const label = `New ${type}`;
  return {
    tables: [{ table, label, rows: 1 }],
    newRecords: [{ type, label, names: [name], near: nearest, details, advice }],
  };
}

@Injectable()
export class PromotionPlanService {
  constructor(private readonly store: MainStore) {}

  /** What a promotion would add to the catalog as it is now. It counts traits that will be reused as added. */
  async plan(staging: Staging, target: Target): Promise<PromotionPlan> {
    const database = this.store.reader;
    const { species, population } = await lookUp(database, target);
    const plans = (await newInTarget(database, target)).map(planOf);
    for (const part of partsOf(target.kind)) {
      plans.push(await part.plan({ staging, target, database, species, population }));
    }
    const differences = plans.flatMap((plan) => plan.differences ?? []);
    return {
      differences: { count: differences.length, examples: differences.slice(0, DIFFERENCES_SHOWN) },
      tables: plans.flatMap(({ tables }) => tables).filter(({ rows }) => rows > 0),
      newRecords: plans.flatMap(({ newRecords }) => newRecords).filter(({ names }) => names.length > 0),
    };
  }
}
