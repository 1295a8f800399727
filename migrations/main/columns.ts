/* The vocabulary of the main schema. Released migrations depend on exactly what these emit. */

export const SPECIES = ['SpeciesId'];
export const POPULATION = [...SPECIES, 'PopulationId'];

export function integers(...columns: string[]): string[] {
  return columns.map((column) => `${column} INT NOT NULL`);
}

/** A definition that must follow the columns, as SQLite insists. */
export function primaryKey(...columns: string[]): string {
  return `PRIMARY KEY (${columns.join(', ')})`;
}

export function unique(...columns: string[]): string {
  return `UNIQUE (${columns.join(', ')})`;
}

/** The parent has the same ancestors under the same names, and calls its own id `Id` unless told otherwise. */
export function belongsTo(parent: string, columns: string[], parentId = 'Id'): string {
  const parentKey = [...columns.slice(0, -1), parentId];
  return `FOREIGN KEY (${columns.join(', ')}) REFERENCES ${parent} (${parentKey.join(', ')})`;
}

/** Normalising and lower-casing can make a name up to three times as long. An index holds 750 characters. */
export function named(length = 100): string[] {
  return [`Name VARCHAR(${length}) NOT NULL`, `NameKey VARCHAR(${Math.min(3 * length, 750)}) NOT NULL`];
}

/** Where a catalog record came from: a promotion, a classic database or, with neither, a curator. */
export const ORIGIN = ['ReceiptId INT', 'ClassicId INT'];
export const FROM_RECEIPT = belongsTo('Receipt', ['ReceiptId'], 'SubmissionId');

interface RecordShape {
  /** The parent's table, and its key as this table names it. */
  under: [table: string, key: string[]];
  nameLength?: number;
  columns?: string[];
  constraints?: string[];
}

/** A catalog record with an id and a name, both unique under its parent. */
export function namedRecord({ under, nameLength, columns = [], constraints = [] }: RecordShape): string[] {
  const [parent, key] = under;
  return [
    ...integers(...key, 'Id'),
    ...named(nameLength),
    ...columns,
    ...ORIGIN,
    primaryKey(...key, 'Id'),
    unique(...key, 'NameKey'),
    belongsTo(parent, key),
    FROM_RECEIPT,
    ...constraints,
  ];
}

/** The samples of a dataset, in the order of its files. */
export function datasetSamples(dataset: string, key: string[]): string[] {
  return [
    ...integers(...key, 'StrainId', 'OrderId'),
    primaryKey(...key, 'StrainId'),
    belongsTo(dataset, key),
    belongsTo('StrainXRef', [...POPULATION, 'StrainId'], 'StrainId'),
  ];
}

/**
 * One number for each feature and sample. There is no foreign key to the sample, because MariaDB would
 * keep a second index for it, as large as the table.
 */
export function valueTable(parent: string, key: string[], value: string, parentId = 'Id'): string[] {
  return [
    ...integers(...key, 'StrainId'),
    `${value} NOT NULL`,
    primaryKey(...key, 'StrainId'),
    belongsTo(parent, key, parentId),
  ];
}
