import type { PromotedMatrix, PromotedRow } from '../../catalog/index.js';
import type { Feature, Sample, Staging } from '../../staging/index.js';
import type { Links } from '../links.js';
import { numbersAt } from '../staged-axis.js';
import type { Candidate } from './ranking.js';
import { matchByName, valuesAt } from './sample-match.js';

export interface OtherTrait {
  /** Chooses it for a pair: a staged trait's `featureId`, or the last part of a promoted one's identifier. */
  key: string;
  name: string;
  description: string;
  /** Of its page. */
  path: string;
  /** A promoted trait's full identifier. */
  id?: string;
}

/** The traits that one is compared with, each with its values in the order of that one's samples. */
export interface Comparison {
  /** The names of the samples that the other side lacks, or that occur twice. */
  unmatched: string[];
  all(): Iterable<Candidate<OtherTrait>> | AsyncIterable<Candidate<OtherTrait>>;
  find(key: string): Promise<Candidate<OtherTrait> | undefined>;
}

export function withSubmission(
  staging: Staging,
  links: Links,
  own: Feature,
  samples: readonly Sample[],
): Comparison {
  const sampleIds = samples.map(({ id }) => id);
  const traitOf = ({ id, name, fields }: Feature): OtherTrait => ({
    key: String(id),
    name,
    description: fields.get('description') ?? '',
    path: links.to('trait', { feature: id }),
  });
  return {
    unmatched: [],
    *all() {
      for (const { feature, cells } of staging.rows('trait')) {
        if (feature.id !== own.id)
          yield { trait: traitOf(feature), values: numbersAt(cells.value, sampleIds) };
      }
    },
    find(key) {
      const feature = /^\d{1,9}$/.test(key) ? staging.features.get(Number(key)) : undefined;
      if (feature?.axis !== 'trait') return Promise.resolve(undefined);
      return Promise.resolve({
        trait: traitOf(feature),
        values: numbersAt(staging.cells.get(feature.id).value, sampleIds),
      });
    },
  };
}

export function withPromoted(matrix: PromotedMatrix | undefined, samples: readonly Sample[]): Comparison {
  if (!matrix) return { unmatched: [], all: () => [], find: () => Promise.resolve(undefined) };
  const places = matchByName(samples, matrix.samples);
  const candidateOf = ({
    feature: { id, name, path, fields },
    value,
  }: PromotedRow): Candidate<OtherTrait> => ({
    trait: {
      key: decodeURIComponent(id.slice(id.lastIndexOf('/') + 1)),
      id,
      name,
      path,
      description: fields.description ?? '',
    },
    values: valuesAt(value, places),
  });
  return {
    unmatched: samples.filter((_, at) => places[at] === -1).map(({ name }) => name),
    async *all() {
      for await (const row of matrix.rows()) yield candidateOf(row);
    },
    async find(key) {
      const row = await matrix.find(key);
      return row && candidateOf(row);
    },
  };
}
