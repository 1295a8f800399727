import { type Cell, type Cells, differingCells, emptyCells } from './cells.js';
import type { Axis, Feature, Fields, Layer, Sample, StagedSettings } from './model.js';
import type { Staging } from './staging.js';

/** Told of every change, so that what is derived from the data can follow it. */
export interface EditListener {
  featureChanged(before: Feature | undefined, after: Feature | undefined): void;
  cellsChanged(feature: Feature, before: Cells, after: Cells): void;
  sampleChanged(before: Sample | undefined, after: Sample | undefined): void;
  settingChanged(key: keyof StagedSettings): void;
}

/** One changed cell or field, for a preview and for the history. */
export interface Change {
  trait?: string;
  marker?: string;
  sample?: string;
  layer?: Layer;
  /** A field of the metadata, or `name`. */
  field?: string;
  before: Cell;
  after: Cell;
}

export interface Changes {
  count: number;
  examples: Change[];
}

const EXAMPLES_KEPT = 5;
const NOTES_KEPT = 10;

type Described = { name: string; fields: Fields } | undefined;

function* differingFields(
  before: Described,
  after: Described,
): Generator<Pick<Change, 'field' | 'before' | 'after'>> {
  if (before?.name !== after?.name)
    yield { field: 'name', before: before?.name ?? null, after: after?.name ?? null };
  if (!before || !after) return;
  for (const field of new Set([...before.fields.keys(), ...after.fields.keys()])) {
    const change = {
      field,
      before: before.fields.get(field) ?? null,
      after: after.fields.get(field) ?? null,
    };
    if (change.before !== change.after) yield change;
  }
}

/** The only way in which staged data changes. It journals what it overwrites and counts what it changes. */
export class Editor {
  /** What this step has changed so far. */
  readonly changes: Changes = { count: 0, examples: [] };
  /** What a person should know about how it was done. */
  readonly notes: string[] = [];
  private readonly samplesById: Map<number, Sample>;
  private sampleList: Sample[] | undefined;

  constructor(
    readonly staging: Staging,
    private readonly step: number,
    private readonly listener?: EditListener,
  ) {
    this.samplesById = new Map(staging.samples.all().map((sample) => [sample.id, sample]));
  }

  /** As they are now, in order. Change a copy, never one of these. */
  samples(): readonly Readonly<Sample>[] {
    return (this.sampleList ??= [...this.samplesById.values()]);
  }

  sample(id: number): Readonly<Sample> | undefined {
    return this.samplesById.get(id);
  }

  /** A cell as a person knows it: a genotype call is its code. */
  shown(axis: Axis, cell: Cell): Cell {
    if (axis === 'trait' || typeof cell !== 'number') return cell;
    return this.staging.settings.get('genotypeCodes')?.find(({ call }) => call === cell)?.symbol ?? cell;
  }

  remark(note: string): void {
    if (this.notes.length < NOTES_KEPT && !this.notes.includes(note)) this.notes.push(note);
  }

  putFeature(feature: Feature): void {
    this.replaceFeature(feature.id, feature);
  }

  dropFeature(feature: Feature): void {
    this.putCells(feature, emptyCells());
    this.replaceFeature(feature.id, undefined);
  }

  putCells(feature: Feature, cells: Cells): void {
    const before = this.staging.cells.get(feature.id);
    const countBefore = this.changes.count;
    for (const [layer, sampleId] of differingCells(before, cells)) {
      this.note(() => ({
        [feature.axis]: feature.name,
        sample: this.samplesById.get(sampleId)?.name,
        layer,
        before: this.shown(feature.axis, before[layer].get(sampleId)),
        after: this.shown(feature.axis, cells[layer].get(sampleId)),
      }));
    }
    if (this.changes.count === countBefore) return;
    this.staging.journal.keepCells(this.step, feature.id);
    this.staging.cells.put(feature.id, cells);
    this.listener?.cellsChanged(feature, before, cells);
  }

  /** Passes every row of an axis to `change`, and stores those for which it answers true. */
  changeCells(axis: Axis, change: (cells: Cells, feature: Feature) => boolean): void {
    for (const { feature, cells } of this.staging.rows(axis)) {
      if (change(cells, feature)) this.putCells(feature, cells);
    }
  }

  putSample(sample: Sample): void {
    this.replaceSample(sample.id, sample);
  }

  /** Their cells go too: an index without a sample must be empty in every vector. */
  dropSamples(samples: readonly Sample[]): void {
    const clear = (cells: Cells): boolean => {
      let cleared = false;
      for (const vector of Object.values(cells)) {
        for (const { id } of samples) {
          cleared ||= vector.get(id) !== null;
          vector.set(id, null);
        }
      }
      return cleared;
    };
    this.changeCells('trait', clear);
    this.changeCells('marker', clear);
    for (const { id } of samples) this.replaceSample(id, undefined);
  }

  putSetting<Key extends keyof StagedSettings>(key: Key, value: StagedSettings[Key] | undefined): void {
    const before = this.staging.settings.get(key);
    if (JSON.stringify(before ?? []) === JSON.stringify(value ?? [])) return;
    this.changes.count++;
    this.staging.journal.keep(this.step, { type: 'setting', key, record: before });
    this.staging.settings.set(key, value);
    this.listener?.settingChanged(key);
  }

  /** Puts back everything that this step changed. Only the last step can be reverted. */
  revert(): void {
    const { journal, features } = this.staging;
    // Features come back before their cells, so that the listener is told whose cells they are.
    for (const type of ['sample', 'feature', 'cells', 'setting'] as const) {
      for (const image of journal.images(this.step, type)) {
        if (image.type === 'sample') this.replaceSample(image.key, image.record);
        else if (image.type === 'setting') this.putSetting(image.key, image.record);
        else if (image.type === 'feature') this.revertFeature(image.key, image.record);
        else {
          const feature = features.get(image.key);
          if (feature) this.putCells(feature, image.record);
        }
      }
    }
    journal.forget(this.step);
  }

  private revertFeature(id: number, was: Feature | undefined): void {
    const now = this.staging.features.get(id);
    if (was) this.putFeature(was);
    else if (now) this.dropFeature(now);
  }

  private replaceFeature(id: number, after: Feature | undefined): void {
    const before = this.staging.features.get(id);
    const subject = after ?? before;
    if (!subject) return;
    const flagsDiffer = before?.described !== after?.described || before?.inData !== after?.inData;
    const placesDiffer = JSON.stringify(before?.places) !== JSON.stringify(after?.places);
    if (!this.noteFields({ [subject.axis]: subject.name }, before, after, flagsDiffer || placesDiffer))
      return;
    this.staging.journal.keep(this.step, { type: 'feature', key: id, record: before });
    if (after) this.staging.features.put(after);
    else this.staging.features.delete(id);
    this.listener?.featureChanged(before, after);
  }

  private replaceSample(id: number, after: Sample | undefined): void {
    const before = this.samplesById.get(id);
    const rest = (sample?: Sample): string =>
      JSON.stringify([sample?.proposal, sample?.parts, sample?.places]);
    if (!this.noteFields({ sample: (after ?? before)?.name }, before, after, rest(before) !== rest(after)))
      return;
    this.staging.journal.keep(this.step, { type: 'sample', key: id, record: before });
    if (after) {
      this.staging.samples.put(after);
      this.samplesById.set(id, after);
    } else {
      this.staging.samples.delete(id);
      this.samplesById.delete(id);
    }
    this.sampleList = undefined;
    this.listener?.sampleChanged(before, after);
  }

  /** Says whether there is anything to store. A change that no field shows counts once. */
  private noteFields(
    subject: Partial<Change>,
    before: Described,
    after: Described,
    differsOtherwise: boolean,
  ): boolean {
    const differences = [...differingFields(before, after)];
    for (const difference of differences) this.note(() => ({ ...subject, ...difference }));
    if (differences.length === 0 && differsOtherwise) this.changes.count++;
    return differences.length > 0 || differsOtherwise;
  }

  private note(change: () => Change): void {
    this.changes.count++;
    if (this.changes.examples.length < EXAMPLES_KEPT) this.changes.examples.push(change());
  }
}
