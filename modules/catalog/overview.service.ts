import { Injectable } from '@nestjs/common';
import { MainStore } from '../database/index.js';
import type { Actor } from '../web/index.js';
import { clearanceOf, visibleWith } from './clearance.js';
import { Species } from './records/species.entity.js';
import { dataPath } from './traits/identifier.js';

interface PopulationTally {
  speciesId: number;
  name: string;
  fullName: string | null;
  samples: number;
  traits: number;
}

export interface SpeciesOverview {
  species: Species;
  populations: (PopulationTally & { path: string })[];
}

@Injectable()
export class OverviewService {
  constructor(private readonly store: MainStore) {}

  /**
   * Every species with its populations. Traits are counted from the receipts, so the cost does not grow with them;
   * only those that a promotion has inherited from a retracted one are counted singly.
   */
  async overview(actor: Actor): Promise<SpeciesOverview[]> {
    const { reader } = this.store;
    const tallies = await reader.query<PopulationTally[]>(
      `SELECT p.SpeciesId AS speciesId, p.Name AS name, p.FullName AS fullName,
         (SELECT count(*) FROM StrainXRef WHERE SpeciesId = p.SpeciesId AND PopulationId = p.Id) AS samples,
         (SELECT CAST(coalesce(sum(LastTraitNumber - FirstTraitNumber + 1), 0) AS INTEGER) FROM Receipt
          WHERE SpeciesId = p.SpeciesId AND PopulationId = p.Id
            AND ${visibleWith(clearanceOf(actor), 'Receipt.SubmissionId')})
         + (SELECT count(*) FROM PublishReuse u JOIN PublishXRef x ON x.SpeciesId = u.SpeciesId AND x.PopulationId = u.PopulationId
              AND x.PublishFreezeId = u.PublishFreezeId AND x.Id = u.PublishXRefId AND x.ReceiptId = u.ReceiptId
            WHERE u.SpeciesId = p.SpeciesId AND u.PopulationId = p.Id
              AND ${visibleWith(clearanceOf(actor), 'u.ReceiptId')}) AS traits
       FROM InbredSet p ORDER BY p.NameKey`,
    );
    return (await reader.find(Species, { order: { id: 'ASC' } })).map((species) => ({
      species,
      populations: tallies
        .filter(({ speciesId }) => speciesId === species.id)
        .map((tally) => ({ ...tally, path: dataPath(species.name, tally.name) })),
    }));
  }
}
