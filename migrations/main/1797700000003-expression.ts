import { type Schema, SchemaMigration } from '../schema-migration.js';
import {
  belongsTo,
  datasetSamples,
  FROM_RECEIPT,
  integers,
  named,
  namedRecord,
  ORIGIN,
  POPULATION,
  primaryKey,
  SPECIES,
  unique,
  valueTable,
} from './columns.js';

const PLATFORM = [...SPECIES, 'PlatformId'];
const STUDY_PARENTS = [...PLATFORM, 'PopulationId'];
const STUDY = [...STUDY_PARENTS, 'ProbeFreezeId'];
const DATASET = [...STUDY, 'ProbeSetFreezeId'];
const TRAIT = [...DATASET, 'ProbeSetId'];

export default class Expression1797700000003 extends SchemaMigration {
  protected async change(schema: Schema): Promise<void> {
    await schema.table(
      'ProbeSet',
      namedRecord({
        under: ['GeneChip', PLATFORM],
        columns: [
          'Symbol VARCHAR(100)',
          'SymbolKey VARCHAR(300)',
          'Description TEXT',
          'AssemblyId INT',
          'Chr VARCHAR(40)',
          'Mb DOUBLE',
          'GeneId VARCHAR(20)',
          'StrandGene CHAR(1)',
          'StrandProbe CHAR(1)',
          `OtherFields ${schema.longText}`,
          `SearchText ${schema.longText}`,
        ],
        constraints: [belongsTo('Assembly', [...SPECIES, 'AssemblyId'])],
      }),
    );
    await schema.table('ProbeFreeze', [
      ...integers(...STUDY_PARENTS, 'Id', 'TissueId'),
      ...named(),
      'FullName VARCHAR(255)',
      ...ORIGIN,
      primaryKey(...STUDY_PARENTS, 'Id'),
      unique(...STUDY_PARENTS, 'NameKey'),
      belongsTo('GeneChip', PLATFORM),
      belongsTo('InbredSet', POPULATION),
      belongsTo('Tissue', [...SPECIES, 'TissueId']),
      FROM_RECEIPT,
    ]);
    await schema.table(
      'ProbeSetFreeze',
      namedRecord({
        under: ['ProbeFreeze', STUDY],
        columns: [
          'FullName VARCHAR(255)',
          'ShortName VARCHAR(100)',
          'Normalisation VARCHAR(100)',
          'DataScale VARCHAR(20)',
        ],
        // A dataset is addressed by its population and name alone.
        constraints: [unique(...POPULATION, 'NameKey')],
      }),
    );
    await schema.table('ProbeSetFreezeStrain', datasetSamples('ProbeSetFreeze', DATASET), {
      clustered: true,
    });
    await schema.table(
      'ProbeSetXRef',
      [
        ...integers(...TRAIT, 'ValueCount'),
        'SubmittedName VARCHAR(100) NOT NULL',
        'Mean DOUBLE',
        ...integers('ReceiptId', 'StagedFeatureId'),
        primaryKey(...TRAIT),
        belongsTo('ProbeSetFreeze', DATASET),
        belongsTo('ProbeSet', [...PLATFORM, 'ProbeSetId']),
        FROM_RECEIPT,
      ],
      { clustered: true },
    );
    const values = { ProbeSetData: 'value DOUBLE', ProbeSetSE: 'error DOUBLE', ProbeSetN: 'count INT' };
    for (const [table, value] of Object.entries(values)) {
      await schema.table(table, valueTable('ProbeSetXRef', TRAIT, value, 'ProbeSetId'), { clustered: true });
    }
  }
}
