import { type Schema, SchemaMigration } from '../schema-migration.js';
import {
  belongsTo,
  datasetSamples,
  FROM_RECEIPT,
  integers,
  namedRecord,
  POPULATION,
  primaryKey,
  SPECIES,
  unique,
  valueTable,
} from './columns.js';

const ASSEMBLY = [...SPECIES, 'AssemblyId'];
const DATASET = [...POPULATION, 'GenoFreezeId'];
const MARKER = [...DATASET, 'GenoId'];

export default class Genotypes1797700000002 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table(
      'Geno',
      namedRecord({
        under: ['Species', SPECIES],
        columns: ['Sequence TEXT', 'Source VARCHAR(100)'],
      }),
    );
    await schema.table(
      'GenoPosition',
      [
        ...integers(...ASSEMBLY, 'GenoId', 'ChromosomeId'),
        'Mb DOUBLE NOT NULL',
        'ReceiptId INT',
        primaryKey(...ASSEMBLY, 'GenoId'),
        belongsTo('Assembly', ASSEMBLY),
        belongsTo('Chromosome', [...ASSEMBLY, 'ChromosomeId']),
        belongsTo('Geno', [...SPECIES, 'GenoId']),
        FROM_RECEIPT,
      ],
      { clustered: true },
    );
    await schema.table(
      'GenoFreeze',
      namedRecord({
        under: ['InbredSet', POPULATION],
        nameLength: 120,
        columns: [
          'FullName VARCHAR(255)',
          'AssemblyId INT',
          'CrossType VARCHAR(100)',
          `OtherFields ${schema.longText}`,
        ],
        constraints: [belongsTo('Assembly', ASSEMBLY)],
      }),
    );
    await schema.table('GenoFreezeStrain', datasetSamples('GenoFreeze', DATASET), { clustered: true });
    await schema.table('GenoCode', [
      ...integers(...DATASET, 'Id'),
      'Symbol VARCHAR(100) NOT NULL',
      'value SMALLINT NOT NULL',
      primaryKey(...DATASET, 'Id'),
      belongsTo('GenoFreeze', DATASET),
    ]);
    await schema.table(
      'GenoXRef',
      [
        ...integers(...MARKER, 'OrderId', 'ValueCount'),
        'SubmittedName VARCHAR(100) NOT NULL',
        'Chr VARCHAR(40)',
        'cM DOUBLE',
        'Mb DOUBLE',
        `OtherFields ${schema.longText}`,
        ...integers('ReceiptId', 'StagedFeatureId'),
        primaryKey(...MARKER),
        unique(...DATASET, 'OrderId'),
        belongsTo('GenoFreeze', DATASET),
        belongsTo('Geno', [...SPECIES, 'GenoId']),
        FROM_RECEIPT,
      ],
      { clustered: true },
    );
    await schema.table('GenoData', valueTable('GenoXRef', MARKER, 'value SMALLINT', 'GenoId'), {
      clustered: true,
    });

    // Founders belong to their dataset: many crosses call theirs A to H.
    await schema.table('GenoFounder', namedRecord({ under: ['GenoFreeze', DATASET] }));
    await schema.table(
      'GenoFounderData',
      [
        ...integers(...MARKER, 'FounderId'),
        'value SMALLINT NOT NULL',
        primaryKey(...MARKER, 'FounderId'),
        belongsTo('GenoXRef', MARKER, 'GenoId'),
        belongsTo('GenoFounder', [...DATASET, 'FounderId']),
      ],
      { clustered: true },
    );
  }
}
