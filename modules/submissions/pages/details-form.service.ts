import { Injectable } from '@nestjs/common';
import { CatalogService } from '../../catalog/index.js';
import { KINDS } from '../../formats/index.js';
import type { Details } from '../details.js';
import { KIND_WORDS } from './kind-words.js';

/** The model of the partial `submissions/details-fields`. */
@Injectable()
export class DetailsFormService {
  constructor(private readonly catalog: CatalogService) {}

  /** `values` is what was typed, or else what the submission has. */
  async model(values: object): Promise<object> {
    const catalog = [];
    for (const { name, scientificName } of await this.catalog.listSpecies()) {
      const populations = await this.catalog.listPopulations(name);
      catalog.push({ name, scientificName, populations: populations.map((each) => each.name) });
    }
    const kinds = KINDS.map((kind) => ({ kind, ...KIND_WORDS[kind] }));
    return { catalog, kinds, values: { kind: 'phenotypes', ...values }, scripts: ['upload'] };
  }
}

export function valuesOf({ title, description, target }: Details): object {
  return { title, description, ...target };
}
