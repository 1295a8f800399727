import { geo, type GeoPlatform } from './geo.js';
import { type Article, pubmed } from './pubmed.js';
import type { Source } from './source.js';
import { type Taxon, taxonomy } from './taxonomy.js';

export interface NcbiRecords {
  pubmed: Article;
  geo: GeoPlatform;
  taxonomy: Taxon;
}
export type SourceName = keyof NcbiRecords;

export const SOURCES: { [Name in SourceName]: Source<NcbiRecords[Name]> } = { pubmed, geo, taxonomy };
