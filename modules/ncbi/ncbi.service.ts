import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { WorkflowStore } from '../database/index.js';
import { Settings } from '../settings/index.js';
import { EUtilities } from './e-utilities.js';
import { NcbiAnswer } from './ncbi-answer.entity.js';
import { type NcbiRecords, type SourceName, SOURCES } from './sources/sources.js';

const DAY_MS = 24 * 60 * 60 * 1000;
/** An id that is unknown today may be published tomorrow. */
const KEPT_MS = { found: 90 * DAY_MS, unknown: DAY_MS };

/** By term. Null where NCBI does not know it. */
export type Answers<Name extends SourceName> = Map<string, NcbiRecords[Name] | null>;

/** What NCBI knows, through a cache. Terms are as a source's `termOf` spells them. */
@Injectable()
export class NcbiService {
  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly ncbi: EUtilities,
  ) {}

  get isOn(): boolean {
    return this.settings.env.GREENROOM_NCBI_EMAIL !== undefined;
  }

  async cached<Name extends SourceName>(source: Name, terms: readonly string[]): Promise<Answers<Name>> {
    const rows = await this.store.reader.findBy(NcbiAnswer, {
      source,
      term: In(terms),
      expiresAt: MoreThan(Date.now()),
    });
    return new Map(rows.map(({ term, record }) => [term, record as NcbiRecords[Name] | null]));
  }

  /** For jobs only. It answers batch by batch, so that a failure loses none of those before it. */
  async *lookUp<Name extends SourceName>(
    source: Name,
    terms: readonly string[],
  ): AsyncGenerator<Answers<Name>> {
    const { batch: size } = SOURCES[source];
    for (let at = 0; at < terms.length; at += size) {
      const batch = terms.slice(at, at + size);
      const answers = await this.cached(source, batch);
      const missing = batch.filter((term) => !answers.has(term));
      if (missing.length > 0) {
        const found = await SOURCES[source].fetch(this.ncbi, missing);
        const rows = missing.map((term) => {
          const record = found.get(term) ?? null;
          return { source, term, record, expiresAt: Date.now() + KEPT_MS[record ? 'found' : 'unknown'] };
        });
        await this.store.transaction((transaction) =>
          transaction.upsert(NcbiAnswer, rows, ['source', 'term']),
        );
        for (const { term, record } of rows) answers.set(term, record);
      }
      yield answers;
    }
  }
}
