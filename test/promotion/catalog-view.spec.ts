import { beforeAll, expect, it } from '@jest/globals';
import type { Target } from '../../modules/checks/index.js';
import { describeOnMariaDb, describeOnSqlite, type MainDatabase, OWNER } from './main-database.js';

const RECORDS = [
  "Assembly (SpeciesId, Id, Name, NameKey) VALUES (1, 1, 'GRCm39', 'grcm39'), (1, 2, 'mm10', 'mm10')",
  "Chromosome (SpeciesId, AssemblyId, Id, Name, NameKey, Length) VALUES (1, 1, 1, 'X', 'x', 5000000000)",
  "Geno (SpeciesId, Id, Name, NameKey) VALUES (1, 1, 'rs1', 'rs1'), (1, 2, 'rs2', 'rs2')",
  'GenoPosition (SpeciesId, AssemblyId, GenoId, ChromosomeId, Mb) VALUES (1, 1, 1, 1, 3.25)',
  "GenoFreeze (SpeciesId, PopulationId, Id, Name, NameKey) VALUES (1, 1, 1, 'AXBGeno', 'axbgeno')",
  "GeneChip (SpeciesId, Id, Name, NameKey) VALUES (1, 1, 'Chip', 'chip')",
  "ProbeSet (SpeciesId, PlatformId, Id, Name, NameKey, Symbol, Mb) VALUES (1, 1, 1, 'p1', 'p1', 'Shh', 0)",
  "ProbeFreeze (SpeciesId, PlatformId, PopulationId, Id, TissueId, Name, NameKey) VALUES (1, 1, 1, 1, 1, 's', 's')",
  "ProbeSetFreeze (SpeciesId, PlatformId, PopulationId, ProbeFreezeId, Id, Name, NameKey) VALUES (1, 1, 1, 1, 1, 'D1', 'd1')",
];

function viewSuite(main: MainDatabase) {
  const axb = { kind: 'phenotypes', species: 'Mouse', population: 'axb', confidential: false } as const;
  const sample = { axis: 'sample', name: 'AXB1', populations: ['AXB'] };

  async function view(target: Partial<Target>) {
    const { facts, known } = await main.views.view({ ...axb, ...target }, OWNER.id);
    const all = [];
    for await (const batch of known) all.push(...batch);
    return { ...facts, known: all };
  }

  beforeAll(async () => {
    await main.catalog.addPopulation('mouse', { name: 'AXB', geneticType: 'riset' });
    await main.catalog.addSamples(axb, [{ name: 'AXB1', aliases: ['AXB01'] }]);
    for (const record of RECORDS) await main.change(`INSERT INTO ${record}`);
  });

  it("gives a population's members, and its family's categories", async () => {
    expect(await view({})).toMatchObject({
      members: [{ name: 'AXB1', aliases: ['AXB01'] }],
      categories: expect.arrayContaining(['Metabolism']),
      geneticType: 'riset',
      known: [sample],
    });
    expect(await view({ population: 'new' })).toMatchObject({ members: [], known: [sample] });
    expect(await view({ species: 'barley' })).toMatchObject({
      categories: expect.arrayContaining(['Phenology']),
      known: [],
    });
    expect(await view({ species: 'vole' })).toMatchObject({ members: [], known: [], datasetExists: false });
  });

  it("gives markers with their positions on the target's assembly only", async () => {
    expect(await view({ kind: 'cross', assembly: 'grcm39' })).toMatchObject({
      assemblies: ['GRCm39', 'mm10'],
      chromosomes: [{ name: 'X', length: 5e9 }],
      datasetExists: true,
      known: [sample, { axis: 'marker', name: 'rs1', chr: 'X', mb: 3.25 }, { axis: 'marker', name: 'rs2' }],
    });
    const other = await view({ kind: 'genotypes', assembly: 'mm10', dataset: 'Second' });
    expect([other.chromosomes, other.datasetExists, other.known[1]]).toEqual([
      undefined,
      false,
      { axis: 'marker', name: 'rs1' },
    ]);
  });

  it("gives a platform's probe sets for expression data", async () => {
    const { known, datasetExists } = await view({ kind: 'expression', platform: 'CHIP', dataset: 'd1' });
    expect(known).toEqual([sample, { axis: 'trait', name: 'p1', fields: { symbol: 'Shh', mb: '0' } }]);
    expect(datasetExists).toBe(true);
  });

  it('changes its stamp with the target and with writes to that species alone', async () => {
    const before = await main.views.stamp(axb);
    expect(await main.views.stamp({ ...axb, population: 'other' })).not.toBe(before);
    await main.catalog.addPopulation('rat', { name: 'HXB' });
    expect(await main.views.stamp(axb)).toBe(before);
    await main.catalog.addPopulation('mouse', { name: 'CXB' });
    expect(await main.views.stamp(axb)).not.toBe(before);
  });

  it('holds a name whose key is longer than the name', async () => {
    const name = 'İ'.repeat(100);
    expect(await main.catalog.addPopulation('human', { name })).toMatchObject({ name });
  });
}

describeOnSqlite('the catalog view', viewSuite);
describeOnMariaDb('the catalog view', [], viewSuite);
