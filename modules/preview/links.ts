import type { Reference } from '../staging/index.js';

export function submissionBase({ id }: { id: number }): string {
  return `/submissions/${id}`;
}

/** Addresses under a base path, which has `/explore`, `/trait` and `/correlate`. Only a submission's own has the grid. */
export class Links {
  readonly hasGrid: boolean;

  constructor(
    submission: { id: number },
    readonly base: string,
  ) {
    this.hasGrid = base === submissionBase(submission);
  }

  /** Empty values are left out. */
  to(page: 'explore' | 'trait' | 'correlate', query: Record<string, string | number | undefined>): string {
    const given = new URLSearchParams();
    for (const [name, value = ''] of Object.entries(query)) if (value !== '') given.set(name, String(value));
    return `${this.base}/${page}?${given.toString()}`;
  }

  trait(reference: Reference): string {
    return this.to('trait', traitQuery(reference));
  }

  /** A trait's cell, or else its row in the trait's table. */
  cell(featureId: number | string, sampleId: number | string): string {
    const query = `?feature=${featureId}&sample=${sampleId}`;
    return this.hasGrid ? `${this.base}/data${query}` : `${this.base}/trait${query}#sample-${sampleId}`;
  }

  /** A sample's row in the grid, or else in the table on the same page. */
  sample(sampleId: number, table: string): string {
    return this.hasGrid ? `${this.base}/data?sample=${sampleId}` : `#${table}-${sampleId}`;
  }
}

export function traitQuery(reference: Reference): { name: string; occurrence?: number } {
  return typeof reference === 'string' ? { name: reference } : reference;
}
