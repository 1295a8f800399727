import { Injectable } from '@nestjs/common';
import { DatasetService, type PromotedMatrix } from '../../catalog/index.js';
import type { Target } from '../../checks/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Actor } from '../../web/index.js';

/** A population that the submission only proposes has no promoted data, which is no fault. */
function unlessAbsent(error: unknown): undefined {
  if (error instanceof Refusal && error.reason === 'absent') return undefined;
  throw error;
}

/** The promoted traits of a submission's population that someone may see. With no actor, only the public ones. */
@Injectable()
export class PromotedTraits {
  constructor(private readonly datasets: DatasetService) {}

  phenotypes(actor: Actor | undefined, target: Target): Promise<PromotedMatrix | undefined> {
    return this.datasets.openPhenotypes(actor, target).catch(unlessAbsent);
  }

  async expressionNames(actor: Actor | undefined, target: Target): Promise<string[]> {
    const datasets = await this.datasets.list(actor, target, ['expression']).catch(unlessAbsent);
    return datasets?.map(({ name }) => name) ?? [];
  }

  expression(
    actor: Actor | undefined,
    { species, population }: Target,
    dataset: string,
  ): Promise<PromotedMatrix> {
    return this.datasets.open(actor, 'expression', { species, population, dataset });
  }
}
