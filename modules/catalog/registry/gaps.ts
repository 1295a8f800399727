import { type EntityManager, IsNull, Not } from 'typeorm';
import type { NcbiRecords, SourceName } from '../../ncbi/index.js';
import { Refusal } from '../../refusal/index.js';
import { Publication } from '../records/publication.entity.js';
import { fieldOfRank, RANKS } from './classification.js';
import { type Field, type FieldValues, pickFields, readField } from './fields.js';
import { editRecord, listRecords } from './record-store.js';
import { PLATFORM, PUBLICATION_FIELDS, SPECIES } from './record-types.js';

/** A record that lacks something which NCBI may know. It may have been edited by the time that it is filled. */
export interface Gap<Name extends SourceName> {
  text: string;
  fill(transaction: EntityManager, found: NcbiRecords[Name]): Promise<unknown>;
}

/** What was found for the fields that are empty. A value that its field cannot hold is left out. */
function fillings(fields: readonly Field[], was: object, found: object): FieldValues {
  const [have, offered] = [pickFields(fields, was), pickFields(fields, found)];
  const values: FieldValues = {};
  for (const field of fields.filter(({ name }) => have[name] === null && offered[name] !== null)) {
    try {
      values[field.name] = readField(field, offered[field.name]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return values;
}

async function untitledPublications(database: EntityManager): Promise<Gap<'pubmed'>[]> {
  const where = { pubMedId: Not(IsNull()), title: IsNull() };
  const rows = await database.find(Publication, { select: { id: true, pubMedId: true }, where });
  return rows.map(({ id, pubMedId }) => ({
    text: String(pubMedId),
    async fill(transaction, article) {
      const values = Object.entries(fillings(PUBLICATION_FIELDS, {}, article));
      if (values.length === 0) return;
      const assignments = values.map(([column]) => `${column} = coalesce(${column}, ?)`).join(', ');
      const parameters = [...values.map(([, value]) => value), id, pubMedId];
      await transaction.query(
        `UPDATE Publication SET ${assignments} WHERE Id = ? AND PubMedId = ?`,
        parameters,
      );
    },
  }));
}

async function untitledPlatforms(database: EntityManager): Promise<Gap<'geo'>[]> {
  const rows = await database.query<{ species: string; platform: string; text: string }[]>(
    `SELECT s.Name AS species, p.Name AS platform, p.GeoPlatform AS text
     FROM GeneChip p JOIN Species s ON s.Id = p.SpeciesId WHERE p.GeoPlatform IS NOT NULL AND p.Title IS NULL`,
  );
  return rows.map(({ text, ...address }) => ({
    text,
    fill: (transaction, found) =>
      editRecord(transaction, PLATFORM, address, (was) =>
        was.geoPlatform === text ? fillings(PLATFORM.fields, was, found) : {},
      ),
  }));
}

async function unclassifiedSpecies(database: EntityManager): Promise<Gap<'taxonomy'>[]> {
  const all = await listRecords(database, SPECIES, {});
  return all
    .filter(({ scientificName, taxonomyId, genus }) => scientificName && !(taxonomyId && genus))
    .map(({ name, scientificName }) => ({
      text: String(scientificName),
      fill: (transaction, { taxonomyId, lineage }) =>
        editRecord(transaction, SPECIES, { species: name }, (was) => {
          // With another id, it is another organism's lineage.
          if (was.scientificName !== scientificName || (was.taxonomyId ?? taxonomyId) !== taxonomyId)
            return {};
          const ranks = Object.fromEntries(RANKS.map((rank) => [fieldOfRank(rank), lineage[rank]]));
          return fillings(SPECIES.fields, was, { taxonomyId, ...ranks });
        }),
    }));
}

export const GAPS: { [Name in SourceName]: (database: EntityManager) => Promise<Gap<Name>[]> } = {
  pubmed: untitledPublications,
  geo: untitledPlatforms,
  taxonomy: unclassifiedSpecies,
};
