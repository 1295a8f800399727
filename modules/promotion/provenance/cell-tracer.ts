import { isDeepStrictEqual } from 'node:util';
import { type Fix, FixLog, type Step } from '../../fixes/index.js';
import {
  type Cell,
  type Cells,
  type Feature,
  type Layer,
  type Location,
  Locator,
  nameOf,
  type Reference,
  type Sample,
  type Staging,
} from '../../staging/index.js';
import { nameKey } from '../../words/index.js';

/** A cell of the uploaded files, under the names that it has there. */
export interface Origin {
  feature: string;
  sample: string;
  /** What was read there: a number, or the text that was none. */
  read: Cell;
  /** Several if several files have this cell. The first that is not empty there was read. */
  places: Location[];
}

export interface Touch {
  step: Step;
  /** `reading` changed how the file is read, and `name` renamed the sample or the feature. */
  changed: 'reading' | 'name' | 'cell';
  before?: Cell;
  after?: Cell;
}

export interface Trace {
  /** Only `as-uploaded` says that an origin holds the value. */
  status: 'as-uploaded' | 'changed' | 'combined' | 'entered';
  origins: Origin[];
  /** Oldest first. */
  touches: Touch[];
}

type Subject = Feature | Sample;
type SubjectType = 'feature' | 'sample';

/** A record as it was before each step that changed it, and as it is now. */
interface Life<Record> {
  images: { step: number; record: Record }[];
  now: Record;
}

function asBefore<Record>({ images, now }: Life<Record>, step: number): Record {
  const image = images.find((each) => each.step >= step);
  return image ? image.record : now;
}

function changesOf<Record>(life: Life<Record>, part: (record: Record) => Cell): [number, Cell, Cell][] {
  return life.images
    .map(({ step, record }): [number, Cell, Cell] => [step, part(record), part(asBefore(life, step + 1))])
    .filter(([, before, after]) => before !== after);
}

/** The names that a fix combines into the subject of this name, as keys. */
function namesCombined(fix: Fix, type: SubjectType, key: string): string[] {
  if (fix.type === 'average-replicates') return type === 'sample' ? [key] : [];
  if (fix.type !== (type === 'sample' ? 'merge-samples' : 'merge-traits')) return [];
  const [from = '', into] = [fix.from, fix.into].map((each) => nameKey(nameOf(each as Reference)));
  return into === key ? [from] : [];
}

/** Follows staged cells back through the fix log to the uploaded files. */
export class CellTracer {
  private readonly log: FixLog;
  private readonly remembered = new Map<string, unknown>();

  constructor(private readonly staging: Staging) {
    this.log = new FixLog(staging);
  }

  trace(featureId: number, sampleId: number, layer: Layer): Trace {
    const { origins, touches, combined } = this.follow(featureId, sampleId, layer, Infinity);
    const files = origins.flatMap(({ places }) => places.map(({ file }) => file));
    const readings = this.once('readings', () =>
      this.log.steps().filter(({ state, rereads }) => rereads && state === 'applied'),
    ).filter(({ id }) =>
      this.fixes(id).some(({ file }) => file === undefined || files.includes(file as string)),
    );
    const all = [...touches, ...readings.map((step): Touch => ({ step, changed: 'reading' }))];

    let status: Trace['status'] = touches.some(({ changed }) => changed === 'cell')
      ? 'changed'
      : 'as-uploaded';
    if (combined) status = 'combined';
    else if (files.length === 0) status = 'entered';
    return { status, origins, touches: all.sort((a, b) => a.step.id - b.step.id) };
  }

  private follow(
    featureId: number,
    sampleId: number,
    layer: Layer,
    until: number,
  ): Omit<Trace, 'status'> & { combined: boolean } {
    const lives = { feature: this.life('feature', featureId), sample: this.life('sample', sampleId) };
    const cellOf = (cells: Cells): Cell => cells[layer].get(sampleId);
    const touchesOf = (changed: Touch['changed'], changes: [number, Cell, Cell][]): Touch[] =>
      changes.flatMap(([id, before, after]) => {
        const step = id < until && this.once(`step/${id}`, () => this.log.step(id));
        return step ? { step, changed, before, after } : [];
      });
    const edits = touchesOf('cell', changesOf(this.cells(featureId), cellOf));
    const renames = Object.values(lives).flatMap((life) =>
      touchesOf(
        'name',
        changesOf(life, (subject) => subject?.name ?? null),
      ),
    );

    // A merge unites the places of its subjects, so only the records as they were loaded say where a cell was.
    const [feature, sample] = [asBefore(lives.feature, 0), asBefore(lives.sample, 0)];
    const read = cellOf(asBefore(this.cells(featureId), 0));
    const origins: Origin[] = [];
    if (feature && sample) {
      const places = this.placesOf(feature as Feature, sample as Sample, layer);
      if (places.length > 0) origins.push({ feature: feature.name, sample: sample.name, read, places });
    }
    const touches = [...edits, ...renames];
    let combined = false;
    for (const { step } of edits) {
      const others = [
        ...this.absorbed('sample', sampleId, step.id).map((id) => this.follow(featureId, id, layer, step.id)),
        ...this.absorbed('feature', featureId, step.id).map((id) =>
          this.follow(id, sampleId, layer, step.id),
        ),
      ];
      combined ||= others.some((other) => other.origins.length > 0);
      origins.push(...others.flatMap((other) => other.origins));
      const earlier = others.flatMap((other) => other.touches);
      // The cells share their trait or their sample, whose renaming is listed once.
      touches.push(...earlier.filter((touch) => !renames.some((own) => isDeepStrictEqual(own, touch))));
    }
    return { origins, touches, combined };
  }

  private placesOf(feature: Feature, sample: Sample, layer: Layer): Location[] {
    return this.once('locators', () => this.staging.sources.files().map((file) => new Locator([file])))
      .map((locator) => locator.cell(feature, sample, layer))
      .filter(({ file }) => file !== undefined);
  }

  /** The samples or traits that a step merged or averaged into this one. */
  private absorbed(type: SubjectType, id: number, step: number): number[] {
    const life = this.life(type, id);
    const names = [step, step + 1].map((each) => nameKey(asBefore(life, each)?.name ?? ''));
    const combined = new Set(
      names.flatMap((key) => this.fixes(step).flatMap((fix) => namesCombined(fix, type, key))),
    );
    if (combined.size === 0) return [];
    const dropped = this.once(`dropped/${type}/${step}`, () =>
      Array.from(
        this.staging.journal.images(step, type),
        ({ record }) => record as Subject | undefined,
      ).filter(
        (subject): subject is Subject => !!subject && !asBefore(this.life(type, subject.id), step + 1),
      ),
    );
    return dropped.filter(({ name }) => combined.has(nameKey(name))).map((subject) => subject.id);
  }

  private life(type: SubjectType, id: number): Life<Subject | undefined> {
    const { journal, features, samples } = this.staging;
    return this.once(`${type}/${id}`, () => ({
      images: journal.history(type, id),
      now: (type === 'feature' ? features : samples).get(id),
    }));
  }

  private cells(featureId: number): Life<Cells> {
    const { journal, cells } = this.staging;
    return this.once(`cells/${featureId}`, () => ({
      images: journal.history('cells', featureId),
      now: cells.get(featureId),
    }));
  }

  private fixes(step: number): Fix[] {
    return this.once(`fixes/${step}`, () => this.log.fixes(step).map(({ fix }) => fix));
  }

  private once<Value>(key: string, make: () => Value): Value {
    if (!this.remembered.has(key)) this.remembered.set(key, make());
    return this.remembered.get(key) as Value;
  }
}
