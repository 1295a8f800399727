import {
  type Axis,
  type Cell,
  type Change,
  differingCells,
  type Feature,
  type Location,
  Locator,
  type Sample,
  type StagedFile,
  type Staging,
} from '../../staging/index.js';
import { alterations, fieldsOf } from '../changes/outline.js';

export type LocatedChange = Change & Location;

/**
 * Every cell and field that an applied step changed, with its place in the uploaded files. It follows records
 * through the journal by their ids, so a later step that renames or drops them cannot lead it to a wrong line.
 */
export class StepChanges {
  private readonly files: StagedFile[];
  private readonly locator: Locator;
  private readonly samples = new Map<number, Sample | undefined>();

  constructor(
    private readonly staging: Staging,
    private readonly step: number,
  ) {
    this.files = staging.sources.files();
    this.locator = new Locator(this.files);
  }

  slice(from: number, to: number): LocatedChange[] {
    const found: LocatedChange[] = [];
    let at = 0;
    for (const change of this.all()) {
      if (at >= from) found.push(change);
      if (++at >= to) break;
    }
    return found;
  }

  private *all(): Generator<LocatedChange> {
    for (const type of ['sample', 'feature', 'cells'] as const) {
      for (const image of this.staging.journal.images(this.step, type)) {
        if (image.type === 'sample')
          yield* this.inFields(image.record, this.sampleBefore(this.step + 1, image.key));
        if (image.type === 'feature')
          yield* this.inFields(image.record, this.featureBefore(this.step + 1, image.key));
        if (image.type !== 'cells') continue;
        const feature =
          this.featureBefore(this.step, image.key) ?? this.featureBefore(this.step + 1, image.key);
        if (!feature) continue;
        const later = this.staging.journal.history('cells', image.key).find(({ step }) => step > this.step);
        const [was, is] = [image.record, later?.record ?? this.staging.cells.get(image.key)];
        for (const [layer, id] of differingCells(was, is)) {
          const sample = this.sample(id);
          yield {
            [feature.axis]: feature.name,
            sample: sample?.name,
            layer,
            before: this.shown(feature.axis, was[layer].get(id)),
            after: this.shown(feature.axis, is[layer].get(id)),
            ...(sample && this.locator.cell(feature, sample, layer)),
          };
        }
      }
    }
  }

  private *inFields(
    was: Feature | Sample | undefined,
    is: Feature | Sample | undefined,
  ): Generator<LocatedChange> {
    const record = was ?? is;
    if (!record) return;
    const subject = { ['axis' in record ? record.axis : 'sample']: record.name };
    if (was?.name !== is?.name) {
      const names = { before: was?.name ?? null, after: is?.name ?? null };
      yield { ...subject, field: 'name', ...names, ...this.locator.name(record) };
    }
    if (!was || !is) return;
    for (const altered of alterations(fieldsOf(was), fieldsOf(is))) {
      const { file, line, column } = this.locator.field(was, altered.field);
      // For a field that no file has, the locator points at the record's name.
      const isInFile = this.files.some(
        ({ name, fieldColumns }) => name === file && fieldColumns.some(([field]) => field === altered.field),
      );
      yield { ...subject, ...altered, file, line, column: isInFile ? column : undefined };
    }
  }

  private featureBefore(step: number, id: number): Feature | undefined {
    const image = this.staging.journal.history('feature', id).find((each) => each.step >= step);
    return image ? image.record : this.staging.features.get(id);
  }

  private sampleBefore(step: number, id: number): Sample | undefined {
    const image = this.staging.journal.history('sample', id).find((each) => each.step >= step);
    return image ? image.record : this.staging.samples.get(id);
  }

  private sample(id: number): Sample | undefined {
    if (!this.samples.has(id)) {
      this.samples.set(id, this.sampleBefore(this.step, id) ?? this.sampleBefore(this.step + 1, id));
    }
    return this.samples.get(id);
  }

  private shown(axis: Axis, cell: Cell): Cell {
    if (axis === 'trait' || typeof cell !== 'number') return cell;
    return this.staging.settings.get('genotypeCodes')?.find(({ call }) => call === cell)?.symbol ?? cell;
  }
}
