import { z } from 'zod';
import type { Source } from './source.js';

export interface GeoPlatform {
  title: string;
  organism?: string;
}

export const GEO_PLATFORM_ACCESSION = /^GPL[1-9]\d{0,7}$/;

/** In the `gds` database, a platform's UID is this plus the number in its accession. */
const PLATFORM_UIDS = 100_000_000;

const summaries = z.object({ result: z.record(z.string(), z.unknown()) });
/** An unknown UID has an entry too, with an `error` instead of these. */
const summary = z.object({ accession: z.string(), title: z.string(), taxon: z.string().optional() });

export const geo: Source<GeoPlatform> = {
  takes: 'the accession of a GEO platform, such as GPL1261',
  termOf: (text) => GEO_PLATFORM_ACCESSION.exec(text.trim().toUpperCase())?.[0],
  batch: 100,
  async fetch(ncbi, terms) {
    const id = terms.map((term) => PLATFORM_UIDS + Number(term.slice('GPL'.length))).join(',');
    const { result } = await ncbi.json('esummary', { db: 'gds', id }, (json) => summaries.parse(json));
    const known = Object.values(result).flatMap((entry) => summary.safeParse(entry).data ?? []);
    return new Map(known.map(({ accession, title, taxon }) => [accession, { title, organism: taxon }]));
  },
};
