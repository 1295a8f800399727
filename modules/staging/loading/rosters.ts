import type { Part } from '../../formats/index.js';
import { nameKey } from '../../words/index.js';
import type { Axis, Fields, Place, Sample } from '../model.js';
import type { Staging } from '../staging.js';
import { NameIndex } from './name-index.js';

/** The features or the samples, as one file sees them. */
export interface Roster {
  /** The key under which a problem names one of its entries. */
  readonly idKey: 'featureId' | 'sampleId';
  /** The id for the next occurrence of a name in the file, at a line or a column. */
  enter(name: string, position: number): number;
  /** The entry that a name repeats, if the file has used up every entry of that name. */
  enterAgain(name: string, position: number): { id: number; repeated: boolean };
  nameOf(id: number): string;
  fieldsOf(id: number): Fields;
  setFields(id: number, fields: Fields): void;
}

interface Entries {
  index: NameIndex;
  file: number;
  add(id: number, name: string, place: Place): void;
  extend(id: number, place: Place): void;
}

function entering({ index, file, ...entries }: Entries): Pick<Roster, 'enter' | 'enterAgain'> {
  const settle = (known: number | undefined, name: string, position: number): number => {
    const id = known ?? index.add(name, file);
    if (known === undefined) entries.add(id, name, [file, position]);
    else entries.extend(id, [file, position]);
    return id;
  };
  return {
    enter: (name, position) => settle(index.join(name, file), name, position),
    enterAgain: (name, position) => {
      const joined = index.join(name, file);
      const earlier = joined === undefined && name !== '' ? index.last(name) : undefined;
      return { id: earlier ?? settle(joined, name, position), repeated: earlier !== undefined };
    },
  };
}

/** Features go straight to the database: there may be millions, and only their names stay in memory. */
export class FeatureRosters {
  /** Ids start at 1. */
  private readonly names = [''];
  private readonly lastFiles = [0];
  private readonly indexes: Record<Axis, NameIndex> = {
    trait: new NameIndex(this.names, this.lastFiles),
    marker: new NameIndex(this.names, this.lastFiles),
  };

  constructor(private readonly staging: Staging) {}

  forFile(file: number, axis: Axis, has: { inData: boolean; described: boolean }): Roster {
    const { connection } = this.staging;
    const [inData, described] = [Number(has.inData), Number(has.described)];
    const insert = connection.sql(
      `INSERT INTO feature (id, axis, name, name_key, in_data, described, fields, places) VALUES (?, ?, ?, ?, ?, ?, '{}', ?)`,
    );
    const extend = connection.sql(
      `UPDATE feature SET in_data = in_data OR ?, described = described OR ?,
       places = json_insert(places, '$[#]', json(?)) WHERE id = ?`,
    );
    const select = connection.sql<{ fields: string }>('SELECT fields FROM feature WHERE id = ?');
    const update = connection.sql('UPDATE feature SET fields = ? WHERE id = ?');
    return {
      idKey: 'featureId',
      ...entering({
        index: this.indexes[axis],
        file,
        add: (id, name, place) =>
          void insert.run(id, axis, name, nameKey(name), inData, described, `[[${place[0]},${place[1]}]]`),
        extend: (id, place) => void extend.run(inData, described, `[${place[0]},${place[1]}]`, id),
      }),
      nameOf: (id) => this.names[id] ?? '',
      fieldsOf: (id) =>
        new Map(Object.entries(JSON.parse(select.get(id)?.fields ?? '{}') as Record<string, string>)),
      setFields: (id, fields) => void update.run(JSON.stringify(Object.fromEntries(fields)), id),
    };
  }
}

/** Samples are few, and every file has them again, so they are written once at the end. */
export class SampleRosters {
  private readonly samples: (Omit<Sample, 'fields'> & { fields?: Fields })[] = [];
  private readonly names: string[] = [];
  private readonly lastFiles: number[] = [];
  private readonly members = new NameIndex(this.names, this.lastFiles);
  private readonly founders = new NameIndex(this.names, this.lastFiles);

  forFile(file: number, part: Part, founder: boolean): Roster {
    const { samples } = this;
    return {
      idKey: 'sampleId',
      ...entering({
        index: founder ? this.founders : this.members,
        file,
        add: (id, name, place) => void samples.push({ id, name, founder, parts: [part], places: [place] }),
        extend: (id, place) => {
          samples[id]?.places.push(place);
          if (!samples[id]?.parts.includes(part)) samples[id]?.parts.push(part);
        },
      }),
      nameOf: (id) => this.names[id] ?? '',
      fieldsOf: (id) => samples[id]?.fields ?? new Map<string, string>(),
      setFields: (id, fields) => {
        if (samples[id]) samples[id].fields = fields;
      },
    };
  }

  save(staging: Staging): void {
    for (const sample of this.samples)
      staging.samples.put({ ...sample, fields: sample.fields ?? new Map<string, string>() });
  }
}
