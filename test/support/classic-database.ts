import { createConnection } from 'mysql2/promise';
import type { MariaDb } from './mariadb.js';

export const CLASSIC_PASSWORD = 'made-up/s3cret';

const SMALL_ID = 'Id smallint unsigned NOT NULL AUTO_INCREMENT PRIMARY KEY';
const LARGE_ID = 'Id int unsigned NOT NULL AUTO_INCREMENT PRIMARY KEY';

/** The catalog's tables as GeneNetwork had them in 2021, without most of the columns that nothing reads. */
const TABLES = {
  Species: `${SMALL_ID}, SpeciesId int, SpeciesName varchar(50), Name char(30) NOT NULL DEFAULT '', MenuName char(50),
    FullName char(100) NOT NULL DEFAULT '', TaxonomyId int, OrderId smallint`,
  InbredSet: `${SMALL_ID}, InbredSetId int, InbredSetName varchar(100), Name char(30) NOT NULL DEFAULT '',
    SpeciesId smallint unsigned DEFAULT 1, FullName varchar(100), public tinyint unsigned DEFAULT 2,
    MappingMethodId char(50) DEFAULT '1', GeneticType varchar(255), Family varchar(100), InbredSetCode varchar(5)`,
  Strain: `${SMALL_ID}, Name varchar(100), Name2 varchar(100), SpeciesId smallint unsigned NOT NULL DEFAULT 0,
    Symbol char(5), Alias varchar(255), UNIQUE (Name, SpeciesId)`,
  StrainXRef: `InbredSetId smallint unsigned NOT NULL, StrainId smallint unsigned NOT NULL, OrderId smallint unsigned NOT NULL,
    Used_for_mapping char(1) DEFAULT 'N', PRIMARY KEY (InbredSetId, StrainId), UNIQUE (InbredSetId, OrderId)`,
  GeneChip: `${SMALL_ID}, GeneChipId int, GeneChipName varchar(200), Name char(30) NOT NULL DEFAULT '', GeoPlatform char(15),
    Title varchar(100), SpeciesId int DEFAULT 1`,
  Tissue: `${SMALL_ID}, TissueId int, TissueName varchar(50), Name char(50) UNIQUE, Short_Name char(30) NOT NULL DEFAULT '' UNIQUE`,
  ProbeFreeze: `${SMALL_ID}, ChipId smallint unsigned NOT NULL, TissueId smallint unsigned NOT NULL,
    Name varchar(100) NOT NULL UNIQUE, InbredSetId smallint unsigned DEFAULT 1`,
  Geno: `${LARGE_ID}, SpeciesId smallint unsigned NOT NULL DEFAULT 1, Name varchar(40) NOT NULL DEFAULT '', Marker_Name varchar(40),
    Chr char(3), Mb double, Mb_2016 double, Sequence text, Source varchar(40), Mb_mm8 double, Chr_mm8 char(3), UNIQUE (SpeciesId, Name)`,
  ProbeSet: `${LARGE_ID}, ChipId smallint unsigned NOT NULL DEFAULT 0, Name varchar(100), Symbol varchar(100), description longtext,
    Chr char(3), Mb double, alias longtext, GeneId varchar(20), Strand_Probe char(1), Strand_Gene char(1), UNIQUE (ChipId, Name)`,
};

/** UTF-8 bytes in a latin1 column, as a client with the wrong character set leaves them. */
const utf8Bytes = (text: string) => `_latin1 X'${Buffer.from(text).toString('hex')}'`;

/** Made-up rows, with the faults that a database of twenty years has. */
const ROWS = `
  INSERT INTO Species (Id, Name, FullName, TaxonomyId) VALUES (1, 'Mouse', 'Mus musculus', 10090),
    (7, 'macaque monkey', 'Macaca mulatta', 9544), (8, 'vole', 'Microtus fictus', NULL), (9, 'VOLE', 'Microtus alter', NULL);
  INSERT INTO InbredSet (Id, SpeciesId, Name, FullName, InbredSetCode, GeneticType) VALUES
    (1, 1, 'AXB', 'Famille créée', 'AXB', 'riset'), (2, 1, 'axb', NULL, NULL, NULL), (3, 8, 'Meadow', ${utf8Bytes('Åland “ρ”')}, NULL, NULL),
    (4, 99, 'Lost', NULL, NULL, NULL);
  INSERT INTO Strain (Id, SpeciesId, Name, Name2, Symbol, Alias) VALUES (1, 1, 'AXB1', 'AXB1', 'A1', 'AXB-1; old1'),
    (2, 1, 'AXB2', 'AXB02', NULL, NULL), (3, 1, 'Zoé', NULL, NULL, NULL), (4, 1, ${utf8Bytes('zoé')}, NULL, NULL, NULL),
    (5, 8, 'AXB1', NULL, NULL, NULL), (6, 0, 'Stray', NULL, NULL, NULL), (7, 1, NULL, NULL, NULL, NULL);
  INSERT INTO StrainXRef (InbredSetId, StrainId, OrderId) VALUES (1, 1, 30), (1, 2, 10), (1, 3, 20), (1, 5, 40), (1, 77, 50), (2, 1, 10), (3, 5, 10);
  INSERT INTO GeneChip (Id, SpeciesId, Name, GeneChipName, GeoPlatform) VALUES (1, 1, 'Made_A', 'Made-up array', 'GPL1'),
    (2, 1, 'Made_B', 'Made-up array', NULL), (3, 99, 'Made_C', NULL, NULL);
  INSERT INTO Tissue (Id, Name, Short_Name) VALUES (1, 'Liver', 'Liv'), (2, 'Whisker mRNA', 'Whi'), (3, 'Unused', 'Unu');
  INSERT INTO ProbeFreeze (Name, ChipId, TissueId, InbredSetId) VALUES ('A', 1, 1, 1), ('B', 1, 2, 1), ('C', 1, 2, 3);
  INSERT INTO Geno (Id, SpeciesId, Name, Chr, Mb, Chr_mm8, Mb_mm8) VALUES (1, 1, 'rs1', '1', 3.123456789, '2', 4.5),
    (2, 1, 'rs2', 'X', 0, NULL, NULL), (3, 1, 'rs3', NULL, 7, NULL, NULL), (4, 8, 'rs1', '1', 9, NULL, NULL), (5, 99, 'rs5', '1', 1, NULL, NULL);
  INSERT INTO ProbeSet (Id, ChipId, Name, Symbol, description, Chr, Mb, alias) VALUES (1, 1, 'p1_at', 'Gm1', 'binds 5 µg', '1', 3.5, 'Gm01'),
    (2, 2, 'p1_at', NULL, ${utf8Bytes('5 µg of TGF-β')}, NULL, NULL, NULL), (3, 3, 'p3_at', NULL, NULL, NULL, NULL, NULL);
  INSERT INTO ProbeSet (Id, ChipId, Name) SELECT seq, 1, concat('bulk', seq) FROM seq_101_to_4200;
  INSERT INTO ProbeSet (Id, ChipId, Name) VALUES (5000, 1, ' P1_AT');`;

/** What had changed by 2024. */
export const LATER_SHAPE = `
  ALTER TABLE Species ADD Family varchar(50);
  ALTER TABLE InbredSet ENGINE InnoDB, CONVERT TO CHARACTER SET utf8mb4, ADD Description longtext;
  ALTER TABLE Strain ENGINE InnoDB, CONVERT TO CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci, MODIFY Id int(20) NOT NULL;
  ALTER TABLE StrainXRef MODIFY StrainId int(20) NOT NULL, MODIFY OrderId int(20);
  ALTER TABLE Geno CONVERT TO CHARACTER SET utf8mb3;`;

/** `url` is for an account that can only read it. `change` runs statements as its owner. */
export async function createClassicDatabase(server: MariaDb) {
  const owner = await server.createDatabase();
  const { host, pathname } = new URL(owner);
  async function change(sql: string) {
    const connection = await createConnection({ uri: owner, multipleStatements: true, charset: 'utf8mb4' });
    await connection.query(sql).finally(() => connection.end());
  }
  const tables = Object.entries(TABLES).map(
    ([name, columns]) => `CREATE TABLE ${name} (${columns}) ENGINE MyISAM CHARSET latin1;`,
  );
  await change(`${tables.join('\n')} ${ROWS}
    CREATE USER IF NOT EXISTS reader@'127.0.0.1' IDENTIFIED BY '${CLASSIC_PASSWORD}';
    GRANT SELECT ON ${pathname.slice(1)}.* TO reader@'127.0.0.1'`);
  return { url: `mysql://reader:${encodeURIComponent(CLASSIC_PASSWORD)}@${host}${pathname}`, change };
}
