import { expect, it } from '@jest/globals';
import { describeOnMariaDb } from './main-database.js';

/** The tables that have no parent. */
const ROOTS = ['Counter', 'DescriptionCategory', 'Publication', 'Receipt', 'Species'];

describeOnMariaDb('the main schema', [], (main) => {
  async function constraints() {
    const rows = await main.query(
      `SELECT TABLE_NAME AS name, REFERENCED_TABLE_NAME AS parent, CONSTRAINT_NAME = 'PRIMARY' AS isPrimary,
         group_concat(COLUMN_NAME ORDER BY ORDINAL_POSITION) AS columns,
         group_concat(REFERENCED_COLUMN_NAME ORDER BY ORDINAL_POSITION) AS referenced
       FROM information_schema.KEY_COLUMN_USAGE
       WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME NOT LIKE 'gr\\_%' GROUP BY name, CONSTRAINT_NAME, parent`,
    );
    const keys = new Map<string, string>(
      rows.filter((row) => row.isPrimary).map((row) => [row.name, row.columns]),
    );
    return { keys, links: rows.filter(({ parent }) => parent !== null) };
  }

  it('has keys that are made of whole keys of ancestors and one id more', async () => {
    const { keys, links } = await constraints();
    const isHierarchical = (table: string) => {
      const key = keys.get(table)!.split(',');
      const parents = links
        .filter(({ name }) => name === table)
        .map(({ columns }) => columns.split(',') as string[])
        .filter((columns) => columns.every((column) => key.includes(column)));
      const startsWithParent = parents.some((columns) => columns.every((column, at) => column === key[at]));
      // A reused trait may be retracted, so the number in this table's key is no foreign key.
      const ancestors = key.slice(0, table === 'PublishReuse' ? -2 : -1);
      return startsWithParent && ancestors.every((column) => parents.flat().includes(column));
    };
    expect([...keys.keys()].filter((table) => !isHierarchical(table)).sort()).toEqual(ROOTS);
    expect(Object.fromEntries(keys)).toMatchObject({
      PublishData: 'SpeciesId,PopulationId,PublishFreezeId,PublishXRefId,StrainId',
      GenoPosition: 'SpeciesId,AssemblyId,GenoId',
      GenoData: 'SpeciesId,PopulationId,GenoFreezeId,GenoId,StrainId',
      ProbeSetData: 'SpeciesId,PlatformId,PopulationId,ProbeFreezeId,ProbeSetFreezeId,ProbeSetId,StrainId',
    });
  });

  it('has foreign keys that name the whole key of their parent', async () => {
    const { keys, links } = await constraints();
    expect(links.length).toBeGreaterThan(keys.size);
    expect(links.filter(({ parent, referenced }) => referenced !== keys.get(parent))).toEqual([]);
  });
});
