import { Injectable } from '@nestjs/common';
import type { SelectQueryBuilder } from 'typeorm';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Actor } from '../../web/index.js';
import { quoted } from '../../words/index.js';
import { clearanceOf, visibleWith } from '../clearance.js';
import { advanceCounter } from '../counter.js';
import { Publication } from '../records/publication.entity.js';
import { searchWords } from '../traits/search.js';
import { CatalogCompletion } from './completion.handler.js';
import { readFields } from './fields.js';
import type { SaveOptions } from './record-store.js';
import { PUBLICATION_FIELDS } from './record-types.js';
import type { ListQuery } from './registry.dto.js';

export const PUBLICATIONS_PER_PAGE = 50;

function absent(id: number): Refusal {
  return new Refusal('absent', `There is no publication ${id} that you can see.`);
}

@Injectable()
export class PublicationService {
  constructor(
    private readonly store: MainStore,
    private readonly completion: CatalogCompletion,
  ) {}

  /** The latest first. */
  async list(
    actor: Actor,
    { q = '', page = 1 }: ListQuery,
  ): Promise<{ total: number; publications: Publication[] }> {
    const query = this.visibleTo(actor);
    for (const [at, word] of searchWords(q).entries()) {
      const text = "lower(concat_ws(' ', p.PubMedId, p.Title, p.Authors, p.Journal, p.Year))";
      query.andWhere(`instr(${text}, :word${at}) > 0`, { [`word${at}`]: word });
    }
    query
      .orderBy('p.id', 'DESC')
      .offset((page - 1) * PUBLICATIONS_PER_PAGE)
      .limit(PUBLICATIONS_PER_PAGE);
    const [publications, total] = await query.getManyAndCount();
    return { total, publications };
  }

  async get(actor: Actor, id: number): Promise<Publication> {
    const publication = await this.visibleTo(actor).andWhere('p.Id = :id', { id }).getOne();
    if (!publication) throw absent(id);
    return publication;
  }

  /** Adds one, unless there is an `id`. */
  async save(
    actor: Actor,
    id: number | undefined,
    input?: object,
    { wary }: SaveOptions = {},
  ): Promise<Publication> {
    const saved = await this.store.transaction(async (transaction) => {
      // The counter is also the lock on publications.
      const lastId = await advanceCounter(transaction, 'Publication', id === undefined ? 1 : 0);
      const was = id === undefined ? undefined : await transaction.findOneBy(Publication, { id });
      if (was === null) throw absent(id ?? 0);
      const publication = transaction.create(Publication, {
        ...readFields(PUBLICATION_FIELDS, input, was),
        id: id ?? lastId,
      });
      const { pubMedId, title } = publication;
      if (pubMedId === null && title === null)
        throw new Refusal('malformed', 'Give a PubMed id or, for unpublished work, a title.', {
          field: 'title',
        });
      const holder = pubMedId === null ? null : await transaction.findOneBy(Publication, { pubMedId });
      if (holder && holder.id !== id) {
        const message = `Publication ${holder.id} already has the PubMed id ${pubMedId}. Edit that one instead.`;
        throw new Refusal('conflict', message, { field: 'pubMedId', id: holder.id });
      }
      if (wary && title !== null && title !== was?.title) {
        const [namesake] = await transaction.query<{ id: number }[]>(
          "SELECT Id AS id FROM Publication WHERE Id <> ? AND lower(replace(Title, '.', '')) = lower(replace(?, '.', '')) LIMIT 1",
          [publication.id, title],
        );
        if (namesake) {
          const message = `Publication ${namesake.id} is also called ${quoted(title)}. If this is another, say so below and save again.`;
          throw new Refusal('conflict', message, { field: 'distinct' });
        }
      }
      return transaction.save(publication);
    });
    await this.completion.offer(actor.id);
    return saved;
  }

  /** Unpublished work is as confidential as the submission that brought it. */
  private visibleTo(actor: Actor): SelectQueryBuilder<Publication> {
    return this.store.reader
      .createQueryBuilder(Publication, 'p')
      .where(
        `(p.PubMedId IS NOT NULL OR p.ReceiptId IS NULL OR ${visibleWith(clearanceOf(actor), 'p.ReceiptId')})`,
      );
  }
}
