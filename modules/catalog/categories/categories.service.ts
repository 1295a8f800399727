import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { categoryKey } from '../../checks/index.js';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import { CatalogWrite, LONGEST_CATALOG_NAME } from '../catalog-write.js';
import { Species } from '../records/species.entity.js';

export interface FamilyCategories {
  family: string;
  species: string[];
  categories: string[];
}

/** A comma, semicolon, colon or bracket would end the term where it stands in a description. */
const TERM = new RegExp(`^\\p{L}[^\\p{Cc}\\p{Cs},;:()[\\]]{0,${LONGEST_CATALOG_NAME - 1}}$`, 'u');

async function readFamilies(database: EntityManager): Promise<FamilyCategories[]> {
  const species = await database.find(Species, { order: { id: 'ASC' } });
  const terms = await database.query<{ family: string; name: string }[]>(
    'SELECT Family AS family, Name AS name FROM DescriptionCategory ORDER BY NameKey',
  );
  const families = new Set([...species, ...terms].flatMap(({ family }) => family ?? []));
  const namesIn = (family: string, records: { family: string | null; name: string }[]): string[] =>
    records.filter((record) => record.family === family).map(({ name }) => name);
  return Array.from(families, (family) => ({
    family,
    species: namesIn(family, species),
    categories: namesIn(family, terms),
  }));
}

async function readFamily(database: EntityManager, name: string): Promise<FamilyCategories> {
  const all = await readFamilies(database);
  const found =
    all.find(({ family }) => family === name) ?? all.find(({ family }) => nameKey(family) === nameKey(name));
  if (found) return found;
  throw new Refusal(
    'absent',
    `No species is in the family ${quoted(name)}. The families are ${listed(
      all.map(({ family }) => family),
      10,
    )}.`,
  );
}

/** The approved first terms of a description, for each family of species. */
@Injectable()
export class CategoriesService {
  constructor(private readonly store: MainStore) {}

  list(): Promise<FamilyCategories[]> {
    return readFamilies(this.store.reader);
  }

  async add(familyName: string, typed: string): Promise<FamilyCategories> {
    const name = typed.trim().replace(/ +/g, ' ');
    if (!TERM.test(name)) {
      throw new Refusal(
        'malformed',
        `A category is one term of up to ${LONGEST_CATALOG_NAME} characters that starts with a letter, with no comma, semicolon, colon or bracket.`,
        { field: 'name' },
      );
    }
    return this.change(familyName, (transaction, { family, categories }) => {
      const same = categories.find(
        (each) => nameKey(each) === nameKey(name) || categoryKey(each) === categoryKey(name),
      );
      if (same !== undefined)
        throw new Refusal('conflict', `The list for ${family} already has ${quoted(same)}.`, {
          field: 'name',
        });
      return transaction.query('INSERT INTO DescriptionCategory (Family, Name, NameKey) VALUES (?, ?, ?)', [
        family,
        name,
        nameKey(name),
      ]);
    });
  }

  remove(familyName: string, name: string): Promise<FamilyCategories> {
    return this.change(familyName, (transaction, { family, categories }) => {
      if (!categories.some((each) => nameKey(each) === nameKey(name)))
        throw new Refusal('absent', `The list for ${family} has no category ${quoted(name)}.`);
      return transaction.query('DELETE FROM DescriptionCategory WHERE Family = ? AND NameKey = ?', [
        family,
        nameKey(name),
      ]);
    });
  }

  /** Raises the stamp of each species in the family, so that its drafts are checked again. */
  private async change(
    familyName: string,
    write: (transaction: EntityManager, before: FamilyCategories) => Promise<unknown>,
  ): Promise<FamilyCategories> {
    const { species } = await readFamily(this.store.reader, familyName);
    return this.store.transaction(async (transaction) => {
      for (const name of species) await CatalogWrite.open(transaction, name);
      await write(transaction, await readFamily(transaction, familyName));
      return readFamily(transaction, familyName);
    });
  }
}
