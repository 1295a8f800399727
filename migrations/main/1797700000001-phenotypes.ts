import { type Schema, SchemaMigration } from '../schema-migration.js';
import {
  belongsTo,
  FROM_RECEIPT,
  integers,
  named,
  namedRecord,
  POPULATION,
  primaryKey,
  unique,
  valueTable,
} from './columns.js';

const DATASET = [...POPULATION, 'PublishFreezeId'];
const TRAIT = [...DATASET, 'PublishXRefId'];

export default class Phenotypes1797700000001 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table('PublishFreeze', namedRecord({ under: ['InbredSet', POPULATION], nameLength: 120 }));
    await schema.table('Phenotype', [
      ...integers(...POPULATION, 'Id'),
      ...named(255),
      'Description TEXT NOT NULL',
      'Units VARCHAR(100) NOT NULL',
      `OtherFields ${schema.longText} NOT NULL`,
      // The name, description and units as `nameKey` folds them, so that both databases find the same traits.
      `SearchText ${schema.longText} NOT NULL`,
      ...integers('ReceiptId'),
      primaryKey(...POPULATION, 'Id'),
      belongsTo('InbredSet', POPULATION),
      FROM_RECEIPT,
    ]);
    await schema.table('PublishXRef', [
      ...integers(...DATASET, 'Id', 'PhenotypeId', 'PublicationId', 'ValueCount'),
      'Mean DOUBLE',
      'Fingerprint CHAR(64) NOT NULL',
      ...integers('ReceiptId', 'StagedFeatureId'),
      primaryKey(...DATASET, 'Id'),
      unique(...POPULATION, 'PhenotypeId'),
      belongsTo('PublishFreeze', DATASET),
      belongsTo('Phenotype', [...POPULATION, 'PhenotypeId']),
      belongsTo('Publication', ['PublicationId']),
      FROM_RECEIPT,
    ]);
    await schema.index('PublishXRef', [...POPULATION, 'Fingerprint']);
    // It has no foreign key to the trait, whose own promotion may be retracted.
    await schema.table('PublishReuse', [
      ...integers(...TRAIT, 'ReceiptId', 'StagedFeatureId'),
      primaryKey(...TRAIT, 'ReceiptId'),
      belongsTo('PublishFreeze', DATASET),
      FROM_RECEIPT,
    ]);
    const values = { PublishData: 'value DOUBLE', PublishSE: 'error DOUBLE', NStrain: 'count INT' };
    for (const [table, value] of Object.entries(values)) {
      await schema.table(table, valueTable('PublishXRef', TRAIT, value), { clustered: true });
    }
  }
}
