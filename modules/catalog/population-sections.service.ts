import { Injectable } from '@nestjs/common';
import type { Actor } from '../web/index.js';
import type { PopulationAddress } from './locate.js';

export interface PopulationSection {
  /** Such as `catalog/datasets`. It is rendered with the model as its context. */
  partial: string;
  model(actor: Actor, address: PopulationAddress): Promise<object>;
}

/** What other modules show on a population's pages, such as its datasets. Each adds its own when it starts. */
@Injectable()
export class PopulationSections {
  private readonly sections: PopulationSection[] = [];

  add(section: PopulationSection): void {
    this.sections.push(section);
  }

  /** The model of the partial `catalog/sections`. */
  models(actor: Actor, address: PopulationAddress): Promise<object[]> {
    return Promise.all(
      this.sections.map(async (section) => ({
        partial: section.partial,
        model: await section.model(actor, address),
      })),
    );
  }
}
