import type { Cells } from '../staging/index.js';
import { Digests } from './digest.js';

export interface AxisTotalsJson {
  features: number;
  rows: number;
  standardErrors: number;
  sampleSizes: number;
  present: number[];
  unread: number[];
  digests: number[];
}

/** Running totals of one matrix, overall and for each sample. */
export class AxisTotals {
  /** Those that are in the data, and not only described. */
  features = 0;
  /** All features, those that are only described too. */
  rows = 0;
  standardErrors = 0;
  sampleSizes = 0;
  /** By sample id: its numbers, and its unread cells, in the value layer. */
  readonly present: Int32Array;
  readonly unread: Int32Array;
  /** By sample id: equal for samples that have the same values. */
  readonly digests: Digests;

  constructor(sampleSlots: number) {
    this.present = new Int32Array(sampleSlots);
    this.unread = new Int32Array(sampleSlots);
    this.digests = new Digests(sampleSlots);
  }

  static fromJson(json: AxisTotalsJson): AxisTotals {
    const totals = new AxisTotals(json.present.length);
    totals.features = json.features;
    totals.rows = json.rows;
    totals.standardErrors = json.standardErrors;
    totals.sampleSizes = json.sampleSizes;
    totals.present.set(json.present);
    totals.unread.set(json.unread);
    totals.digests.sums.set(json.digests);
    return totals;
  }

  toJson(): AxisTotalsJson {
    const { features, rows, standardErrors, sampleSizes } = this;
    const [present, unread, digests] = [[...this.present], [...this.unread], [...this.digests.sums]];
    return { features, rows, standardErrors, sampleSizes, present, unread, digests };
  }

  /** How many of a sample's cells are not missing. An unread one counts: another rule reports it. */
  filled(sampleId: number): number {
    return (this.present[sampleId] ?? 0) + (this.unread[sampleId] ?? 0);
  }

  add(featureId: number, { value, se, n }: Cells, sign: 1 | -1): void {
    const { numbers } = value;
    for (let id = 0; id < numbers.length; id++) {
      const number = numbers[id] ?? NaN;
      if (Number.isNaN(number)) continue;
      this.present[id] = (this.present[id] ?? 0) + sign;
      this.digests.add(id, featureId, number, sign);
    }
    for (const id of value.unread.keys()) this.unread[id] = (this.unread[id] ?? 0) + sign;
    this.standardErrors += sign * countNumbers(se.numbers);
    this.sampleSizes += sign * countNumbers(n.numbers);
  }
}

function countNumbers(numbers: Float64Array): number {
  let count = 0;
  for (let at = 0; at < numbers.length; at++) if (!Number.isNaN(numbers[at])) count++;
  return count;
}
