import { nameKey } from '../../words/index.js';
import type { Source } from './source.js';

export interface Taxon {
  scientificName?: string;
  taxonomyId: number;
  /** The name of each ancestor, by its rank. */
  lineage: Partial<Record<string, string>>;
}

const LONGEST_NAME = 255;

export const taxonomy: Source<Taxon> = {
  takes: 'a scientific name, such as Mus musculus',
  termOf(text) {
    // Quotes and brackets would be read as part of the query.
    const name = nameKey(text)
      .replace(/[\s"[\]]+/g, ' ')
      .trim();
    return name !== '' && name.length <= LONGEST_NAME ? name : undefined;
  },
  // A search for several names does not say which of them found which id.
  batch: 1,
  async fetch(ncbi, [name = '']) {
    const query = { db: 'taxonomy', term: `"${name}"[Scientific Name]` };
    const ids = (await ncbi.xml('esearch', query, 'eSearchResult')).all('IdList/Id').map(({ text }) => text);
    if (ids.length === 0) return new Map();
    const set = await ncbi.xml('efetch', { db: 'taxonomy', id: ids.join(',') }, 'TaxaSet');
    // A search can match loosely, and two kingdoms can use one name. Neither is guessed at.
    const [taxon, namesake] = set
      .all('Taxon')
      .filter((each) => this.termOf(each.textAt('ScientificName') ?? '') === name);
    if (!taxon || namesake) return new Map();
    const lineage: Taxon['lineage'] = {};
    for (const ancestor of taxon.all('LineageEx/Taxon')) {
      const rank = ancestor.textAt('Rank') ?? 'no rank';
      if (rank === 'no rank' || rank === 'clade') continue;
      // Older replies call a domain a superkingdom.
      lineage[rank === 'superkingdom' ? 'domain' : rank] = ancestor.textAt('ScientificName');
    }
    const taxonomyId = Number(taxon.textAt('TaxId'));
    return new Map([[name, { scientificName: taxon.textAt('ScientificName'), taxonomyId, lineage }]]);
  },
};
