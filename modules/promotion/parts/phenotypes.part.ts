import { findNamed, findPublications, PhenotypeDataset, phenotypeDatasetName } from '../../catalog/index.js';
import { parsePubMedId, totals } from '../../checks/index.js';
import type { Staging } from '../../staging/index.js';
import type { PromotionPart } from '../promotion-part.js';
import { PhenotypeCopy } from './phenotype-copy.js';

/** How many of the traits to promote cite each PubMed id, or none. */
function citations(staging: Staging): { text: string | null; traits: number }[] {
  return staging.connection
    .sql<{ text: string | null; traits: number }>(
      `SELECT fields ->> '$.pubmedid' AS text, count(*) AS traits
       FROM feature WHERE +axis = 'trait' AND in_data GROUP BY text`,
    )
    .all();
}

const traitsIn = (cited: readonly { traits: number }[]): number =>
  cited.reduce((sum, { traits }) => sum + traits, 0);

export const phenotypesPart: PromotionPart = {
  kinds: ['phenotypes', 'cross'],

  size: (staging) => traitsIn(citations(staging)),

  async plan({ staging, database, population }) {
    const { values, standardErrors, sampleSizes } = totals(staging);
    const cited = citations(staging);
    const pubMedIds = new Set(cited.flatMap(({ text }) => parsePubMedId(text ?? '') ?? []));
    const known = await findPublications(database, pubMedIds);
    const unpublished = Number(cited.some(({ text }) => text === null));
    const dataset =
      population &&
      (await findNamed(database, PhenotypeDataset, population.key, phenotypeDatasetName(population.name)));
    return {
      tables: [
        { table: 'Publication', label: 'Publications', rows: pubMedIds.size - known.size + unpublished },
        { table: 'PublishFreeze', label: 'Phenotype datasets', rows: dataset ? 0 : 1 },
        { table: 'Phenotype', label: 'Phenotypes', rows: traitsIn(cited) },
        { table: 'PublishXRef', label: 'Trait numbers', rows: traitsIn(cited) },
        { table: 'PublishData', label: 'Values', rows: values },
        { table: 'PublishSE', label: 'Standard errors', rows: standardErrors },
        { table: 'NStrain', label: 'Sample sizes', rows: sampleSizes },
      ],
      newRecords: [],
    };
  },

  async write(promotion) {
    const { write, population, ledger } = promotion;
    const name = phenotypeDatasetName(population.name);
    const { record, created } = await write.findOrCreate(PhenotypeDataset, population.key, name);
    ledger.count('PublishFreeze', Number(created));
    await new PhenotypeCopy(promotion, record).write();
  },
};
