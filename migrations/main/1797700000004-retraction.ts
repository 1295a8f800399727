import { type Schema, SchemaMigration } from '../schema-migration.js';
import { belongsTo, FROM_RECEIPT, integers, POPULATION, primaryKey } from './columns.js';

const ATTRIBUTE = [...POPULATION, 'CaseAttributeId'];

export default class Retraction1797700000004 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table(
      'CaseAttributeReuse',
      [
        ...integers(...ATTRIBUTE, 'StrainId', 'ReceiptId'),
        primaryKey(...ATTRIBUTE, 'StrainId', 'ReceiptId'),
        belongsTo('CaseAttributeXRef', [...ATTRIBUTE, 'StrainId'], 'StrainId'),
        FROM_RECEIPT,
      ],
      { clustered: true },
    );
    await schema.table('ReceiptRetractedName', [
      ...integers('ReceiptId'),
      // Such as `genotypes/bxdgeno` or `phenotypes/10001`.
      'Address VARCHAR(400) NOT NULL',
      primaryKey('ReceiptId', 'Address'),
      FROM_RECEIPT,
    ]);
  }
}
