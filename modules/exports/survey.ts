import { guarded } from '../formats/index.js';
import { paced } from '../pace/index.js';
import { Refusal } from '../refusal/index.js';
import { type Axis, type Layer, LAYERS } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { ExportColumn, ExportMatrix, ExportRow, ExportSource } from './source.js';

/** What a matrix holds. A writer learns this first, so that it can refuse or warn before its first byte. */
export class Survey {
  samples: readonly ExportColumn[] = [];
  founders: readonly ExportColumn[] = [];
  /** The features that are in the data, and those that are only described. */
  featureCount = 0;
  describedOnly = 0;
  readonly layers = new Set<Layer>();
  readonly unread: Record<Layer, number> = { value: 0, se: 0, n: 0 };
  /** Standard errors and counts that have no value beside them. */
  strays = 0;
  /** How many features have each field. */
  readonly fields = new Map<string, number>();
  /** How often each call is made, founders included. */
  readonly calls = new Map<number, number>();
  /** The markers on each chromosome, in order of appearance. Those without one are under the empty name. */
  readonly chromosomes = new Map<string, number>();
  chromosomesAreTogether = true;
  /** Of the features' names and chromosomes. */
  readonly oddNames = { spaced: false, guarded: false };
  /** The `nameKey` of each name that phenotypes share. Markers and probe sets are too many, and unique once checked. */
  readonly namesakes = new Set<string>();

  private readonly filled: boolean[] = [];
  private readonly seen = new Set<string>();
  private lastChromosome?: string;

  private constructor(
    readonly source: ExportSource,
    readonly axis: Axis,
    private readonly matrix: ExportMatrix,
  ) {}

  /** Gives nothing if the source has no features on that axis. */
  static async of(source: ExportSource, axis: Axis): Promise<Survey | undefined> {
    const matrix = source.matrices[axis];
    if (!matrix) return undefined;
    const survey = new Survey(source, axis, matrix);
    for await (const row of paced(matrix.rows())) {
      source.abandoned?.throwIfAborted();
      survey.add(row);
    }
    const isWritten = ({ listed, at }: ExportColumn): boolean => listed || survey.filled[at] === true;
    survey.samples = matrix.samples.filter(isWritten);
    survey.founders = matrix.founders.filter(isWritten);
    return survey.featureCount + survey.describedOnly > 0 ? survey : undefined;
  }

  get holdsPhenotypes(): boolean {
    return this.axis === 'trait' && this.source.kind !== 'expression';
  }

  get cellCount(): number {
    return this.featureCount * this.samples.length;
  }

  /** Every feature. A retraction since the survey would shift columns, so it ends the export. */
  async *features(): AsyncGenerator<ExportRow> {
    let count = 0;
    for await (const row of paced(this.matrix.rows())) {
      this.source.abandoned?.throwIfAborted();
      count++;
      yield row;
    }
    if (count !== this.featureCount + this.describedOnly) {
      throw new Refusal('conflict', 'The data changed while it was being exported. Try again.');
    }
  }

  /** The features that are in the data. */
  async *rows(): AsyncGenerator<ExportRow> {
    for await (const row of this.features()) if (row.inData) yield row;
  }

  /** Promoted phenotypes may share a name, so those gain their trait number. */
  labelOf({ name, id }: ExportRow): string {
    return id !== undefined && this.namesakes.has(nameKey(name))
      ? `${name}_${id.slice(id.lastIndexOf('/') + 1)}`
      : name;
  }

  private add(row: ExportRow): void {
    const { name, fields, inData } = row;
    for (const field of fields.keys()) increase(this.fields, field);
    if (this.holdsPhenotypes) (this.seen.has(nameKey(name)) ? this.namesakes : this.seen).add(nameKey(name));
    if (!inData) {
      this.describedOnly++;
      return;
    }
    this.featureCount++;
    for (const layer of LAYERS) this.addCells(row, layer);
    if (this.axis === 'marker') this.addMarker(name, fields.get('chr') ?? '');
  }

  private addCells({ cells }: ExportRow, layer: Layer): void {
    const { numbers, unread } = cells[layer];
    let found = unread.size > 0;
    this.unread[layer] += unread.size;
    for (const at of unread.keys()) this.filled[at] = true;
    for (let at = 0; at < numbers.length; at++) {
      const number = numbers[at] ?? NaN;
      if (Number.isNaN(number)) continue;
      this.filled[at] = found = true;
      if (this.axis === 'marker') increase(this.calls, number);
      else if (layer !== 'value' && Number.isNaN(cells.value.number(at))) this.strays++;
    }
    if (found) this.layers.add(layer);
  }

  private addMarker(name: string, chromosome: string): void {
    if (chromosome !== this.lastChromosome && this.chromosomes.has(chromosome))
      this.chromosomesAreTogether = false;
    increase(this.chromosomes, (this.lastChromosome = chromosome));
    for (const text of [name, chromosome]) {
      this.oddNames.spaced ||= unspaced(text) !== text;
      this.oddNames.guarded ||= guarded(text) !== text;
    }
  }
}

function increase<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** For the programs that split a line at any space or comma, and know no quotes. */
export function unspaced(name: string): string {
  return name.replace(/[\s,"]/g, '_');
}
