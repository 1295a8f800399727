import { Injectable } from '@nestjs/common';
import {
  type Axis,
  type Reference,
  referencesToSamples,
  referenceToFeature,
  type Staging,
} from '../../staging/index.js';
import { StagingStore, SubmissionService } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { nameKey } from '../../words/index.js';
import type { NamesQuery } from './tools.dto.js';

const NAMES_OFFERED = 20;
/** A table of metadata has the same columns throughout, so its first rows tell them. */
const ROWS_ASKED_FOR_FIELDS = 500;
const USUAL_FIELDS = {
  trait: ['description', 'units'],
  marker: ['chr', 'cm', 'mb'],
  sample: ['sex', 'aliases'],
};

function featuresStartingWith(staging: Staging, axis: Axis, key: string): Reference[] {
  return staging.connection
    .sql<{ id: number }>(
      'SELECT id FROM feature WHERE axis = ? AND name_key >= ? AND name_key < ? ORDER BY name_key, id LIMIT ?',
    )
    .all(axis, key, `${key}\u{10ffff}`, NAMES_OFFERED)
    .flatMap(({ id }) => staging.features.get(id) ?? [])
    .map((feature) => referenceToFeature(staging, feature));
}

function samplesStartingWith(staging: Staging, key: string): Reference[] {
  const samples = staging.samples.all().filter(({ name }) => nameKey(name).startsWith(key));
  return [...referencesToSamples(samples).values()].slice(0, NAMES_OFFERED);
}

/** What a tool offers while a name is being typed. */
@Injectable()
export class NameService {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly staged: StagingStore,
  ) {}

  async names(actor: Actor, id: number, { of, q = '' }: NamesQuery): Promise<Reference[]> {
    const key = nameKey(q);
    return this.staged.read(await this.submissions.visibleTo(actor, id), (staging) =>
      of === 'sample' ? samplesStartingWith(staging, key) : featuresStartingWith(staging, of, key),
    );
  }

  async fields(actor: Actor, id: number, { of, q = '' }: NamesQuery): Promise<string[]> {
    const subjects = await this.staged.read(await this.submissions.visibleTo(actor, id), (staging) =>
      of === 'sample' ? staging.samples.all() : staging.features.page(of, 0, ROWS_ASKED_FOR_FIELDS),
    );
    const fields = new Set([
      ...USUAL_FIELDS[of],
      ...subjects.flatMap((subject) => [...subject.fields.keys()]),
    ]);
    return [...fields].filter((field) => nameKey(field).startsWith(nameKey(q))).slice(0, NAMES_OFFERED);
  }
}
