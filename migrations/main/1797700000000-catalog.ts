import { type Schema, SchemaMigration } from '../schema-migration.js';
import {
  belongsTo,
  FROM_RECEIPT,
  integers,
  named,
  namedRecord,
  ORIGIN,
  POPULATION,
  primaryKey,
  SPECIES,
  unique,
} from './columns.js';

export default class Catalog1797700000000 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('Counter', [
      'Scope VARCHAR(400) NOT NULL',
      'Reached INT NOT NULL',
      primaryKey('Scope'),
    ]);
    await this.populations(schema);
    await this.samples(schema);
    await this.assemblies(schema);
    await schema.table(
      'Tissue',
      namedRecord({ under: ['Species', SPECIES], columns: ['ShortName VARCHAR(100)'] }),
    );
    await schema.table(
      'GeneChip',
      namedRecord({
        under: ['Species', SPECIES],
        columns: ['ShortName VARCHAR(100)', 'Title VARCHAR(255)', 'GeoPlatform VARCHAR(20)'],
      }),
    );
    await schema.table('Publication', [
      ...integers('Id'),
      'PubMedId INT',
      'Title TEXT',
      `Authors ${schema.longText}`,
      'Journal VARCHAR(255)',
      'Volume VARCHAR(255)',
      'Pages VARCHAR(255)',
      'Year INT',
      `Abstract ${schema.longText}`,
      ...ORIGIN,
      primaryKey('Id'),
      unique('PubMedId'),
      FROM_RECEIPT,
    ]);
    await schema.table('DescriptionCategory', [
      'Family VARCHAR(100) NOT NULL',
      ...named(),
      primaryKey('Family', 'NameKey'),
    ]);
  }

  /** A receipt names its population, so here alone `ReceiptId` cannot be a foreign key. */
  private async populations(schema: Schema): Promise<void> {
    await schema.table('Species', [
      ...integers('Id'),
      ...named(),
      'ScientificName VARCHAR(255)',
      'Family VARCHAR(100)',
      'TaxonomyId INT',
      ...ORIGIN,
      primaryKey('Id'),
      unique('NameKey'),
    ]);
    await schema.table('SpeciesTaxon', [
      ...integers(...SPECIES),
      'TaxonRank VARCHAR(20) NOT NULL',
      ...named(),
      primaryKey(...SPECIES, 'TaxonRank'),
      belongsTo('Species', SPECIES),
    ]);
    await schema.table('InbredSet', [
      ...integers(...SPECIES, 'Id'),
      ...named(),
      'FullName VARCHAR(255)',
      'Code VARCHAR(20)',
      'GeneticType VARCHAR(255)',
      'Family VARCHAR(100)',
      'MappingMethod VARCHAR(100)',
      'Description TEXT',
      ...ORIGIN,
      primaryKey(...SPECIES, 'Id'),
      unique(...SPECIES, 'NameKey'),
      belongsTo('Species', SPECIES),
    ]);
    await schema.table('Receipt', [
      ...integers('SubmissionId', 'Revision', ...POPULATION, 'OwnerId', 'ApproverId'),
      'Kind VARCHAR(20) NOT NULL',
      'Confidential BOOLEAN NOT NULL',
      'ContentHash CHAR(64) NOT NULL',
      'Counts TEXT NOT NULL',
      'FirstTraitNumber INT',
      'LastTraitNumber INT',
      'PromotedAt BIGINT NOT NULL',
      'RetractedAt BIGINT',
      'RetractorId INT',
      `RetractionReason ${schema.longText}`,
      primaryKey('SubmissionId'),
      belongsTo('InbredSet', POPULATION),
    ]);
    await schema.table('ReceiptDifference', [
      ...integers('ReceiptId', 'Id'),
      'Subject VARCHAR(20) NOT NULL',
      'Name VARCHAR(100) NOT NULL',
      'Field TEXT NOT NULL',
      `Kept ${schema.longText}`,
      `Submitted ${schema.longText} NOT NULL`,
      primaryKey('ReceiptId', 'Id'),
      FROM_RECEIPT,
    ]);
  }

  private async samples(schema: Schema): Promise<void> {
    await schema.table(
      'Strain',
      namedRecord({
        under: ['Species', SPECIES],
        columns: ['Symbol VARCHAR(20)', 'Aliases TEXT NOT NULL'],
      }),
    );
    await schema.table('StrainXRef', [
      ...integers(...POPULATION, 'StrainId', 'OrderId'),
      'ReceiptId INT',
      primaryKey(...POPULATION, 'StrainId'),
      unique(...POPULATION, 'OrderId'),
      belongsTo('InbredSet', POPULATION),
      belongsTo('Strain', [...SPECIES, 'StrainId']),
      FROM_RECEIPT,
    ]);
    await schema.index('StrainXRef', [...SPECIES, 'StrainId']);
    await schema.table(
      'CaseAttribute',
      namedRecord({ under: ['InbredSet', POPULATION], columns: ['Description TEXT'] }),
    );
    await schema.table(
      'CaseAttributeXRef',
      [
        ...integers(...POPULATION, 'CaseAttributeId', 'StrainId'),
        'Value VARCHAR(255) NOT NULL',
        'ReceiptId INT',
        primaryKey(...POPULATION, 'CaseAttributeId', 'StrainId'),
        belongsTo('CaseAttribute', [...POPULATION, 'CaseAttributeId']),
        belongsTo('StrainXRef', [...POPULATION, 'StrainId'], 'StrainId'),
        FROM_RECEIPT,
      ],
      { clustered: true },
    );
  }

  private async assemblies(schema: Schema): Promise<void> {
    await schema.table(
      'Assembly',
      namedRecord({ under: ['Species', SPECIES], columns: ['Description TEXT'] }),
    );
    await schema.table(
      'Chromosome',
      namedRecord({
        under: ['Assembly', [...SPECIES, 'AssemblyId']],
        nameLength: 40,
        columns: ['Length BIGINT'],
      }),
    );
  }
}
