import { expect, it } from '@jest/globals';
import type { Target } from '../modules/checks/index.js';
import { verifyReceipt } from '../modules/operations/verify/verify-receipt.js';
import type { PromotedSource } from '../modules/promotion/retraction/hand-over.js';
import { RetractionService } from '../modules/promotion/retraction/retraction.service.js';
import {
  CURATOR,
  describeOnMariaDb,
  describeOnSqlite,
  type MainDatabase,
} from './promotion/main-database.js';
import { bundleOf, type Files, stage } from './support/staged.js';

const PHENOTYPES = {
  pheno: 'id,weight\nS1,0.30000000000000004\nS2,0\nS3,NA\n',
  phenose: 'id,weight\nS1,0.5\nS2,1e-300\n',
  phenonum: 'id,weight\nS1,4\nS2,5\n',
  phenocovar: 'id,description,units,pubmedid\nweight,Body weight,g,123\n',
  covar: 'id,cage\nS1,4\nS2,0\n',
};
const GENOTYPES = {
  geno: 'id,m1,m2\nS1,A,H\nS2,B,NA\n',
  founder_geno: 'id,m1,m2\nP,A,B\nQ,B,B\n',
  pmap: 'marker,chr,pos\nm1,1,3.000001\nm2,X,5\n',
};
const PROBE_SETS = bundleOf({
  pheno: 'id,S1,S2\np1,8.5,NA\n',
  phenose: 'id,S1,S2\np1,0.5,NA\n',
  phenonum: 'id,S1,S2\np1,4,NA\n',
  phenocovar: 'id,symbol,chr,mb,description,note\np1,Abc1,1,3.5,A kinase,new\n',
});
const CROSS = { kind: 'cross', assembly: 'v1' } as const;
const EXPRESSION = {
  kind: 'expression',
  platform: 'Chip',
  tissue: 'Liver',
  study: 'Diet',
  dataset: 'First',
} as const;
const KINDS: Record<string, [Partial<Target>, Files]> = {
  phenotypes: [{}, bundleOf(PHENOTYPES)],
  genotypes: [{ ...CROSS, kind: 'genotypes' }, bundleOf(GENOTYPES)],
  cross: [CROSS, bundleOf({ ...PHENOTYPES, ...GENOTYPES })],
  expression: [EXPRESSION, PROBE_SETS],
  samples: [{ kind: 'samples' }, bundleOf({ covar: PHENOTYPES.covar })],
};

function suite(main: MainDatabase) {
  const sources = new Map<number, PromotedSource>();
  let species = 0;

  async function promote(given: Partial<Target>, files: Files, name = `species ${++species}`) {
    const target: Target = {
      kind: 'phenotypes',
      species: name,
      population: 'Pop',
      confidential: false,
      ...given,
    };
    const { staging } = await stage(files, { target });
    staging.meta.set('revision', 1);
    const { submissionId: id, speciesId } = await main.approved(target, staging).promote();
    sources.set(id, { staging, target, title: 'A study' });
    return {
      id,
      species: name,
      verify: () => verifyReceipt(main.store, id, staging),
      verifyUnstaged: () => verifyReceipt(main.store, id),
      tamper: (sql: string) =>
        main.change(sql.replaceAll('@', `SpeciesId = ${speciesId}`).replaceAll('#', `${speciesId}`)),
    };
  }

  it.each(Object.keys(KINDS))('finds promoted %s intact, with or without the staged data', async (kind) => {
    const promoted = await promote(...KINDS[kind]!);
    const verdict = await promoted.verify();
    expect(verdict).toMatchObject({ status: 'intact', problems: [] });
    expect(verdict.rows).toBeGreaterThan(0);
    expect(await promoted.verifyUnstaged()).toEqual(verdict);
  });

  it.each([
    [
      'phenotypes',
      'UPDATE PublishData SET value = 0.3 WHERE @ AND StrainId = 1',
      'weight',
      'S1',
      0.1 + 0.2,
      0.3,
    ],
    ['phenotypes', 'DELETE FROM PublishData WHERE @ AND StrainId = 2', 'weight', 'S2', 0, null],
    ['phenotypes', 'INSERT INTO PublishData VALUES (#, 1, 1, 10001, 3, 7)', 'weight', 'S3', null, 7],
    ['phenotypes', 'INSERT INTO NStrain VALUES (#, 1, 1, 10001, 99, 7)', 'weight', 'id 99', null, 7],
    ['cross', 'UPDATE GenoData SET value = 1 WHERE @ AND GenoId = 2', 'm2', 'S1', 0, 1],
    ['genotypes', 'DELETE FROM GenoFounderData WHERE @ AND GenoId = 1 AND FounderId = 2', 'm1', 'Q', 1, null],
    ['expression', 'UPDATE ProbeSetSE SET error = 2 WHERE @', 'p1', 'S1', 0.5, 2],
    ['expression', 'INSERT INTO ProbeSetData VALUES (#, 1, 1, 1, 1, 1, 2, 9)', 'p1', 'S2', null, 9],
  ])('names the place in %s after %s', async (kind, sql, feature, sample, was, found) => {
    const promoted = await promote(...KINDS[kind]!);
    await promoted.tamper(sql);
    expect(await promoted.verify()).toMatchObject({
      status: 'altered',
      differences: { count: 1, examples: [{ feature, sample, promoted: was, found }] },
    });
    expect(await promoted.verifyUnstaged()).toMatchObject({ status: 'altered', differences: { count: 0 } });
  });

  it.each([
    ['phenotypes', "UPDATE Phenotype SET Units = 'kg' WHERE @", /other detail has changed/],
    ['phenotypes', "UPDATE Strain SET Name = 'S9' WHERE @ AND Id = 1", /no longer has “S1”/],
    ['genotypes', 'UPDATE GenoPosition SET Mb = 4 WHERE @', /other detail has changed/],
    [
      'samples',
      'DELETE FROM CaseAttributeXRef WHERE @ AND StrainId = 1',
      /has 1 row, and the receipt says 2/,
    ],
  ])('catches in %s: %s', async (kind, sql, problem) => {
    const promoted = await promote(...KINDS[kind]!);
    await promoted.tamper(sql);
    expect((await promoted.verify()).problems).toContainEqual(expect.stringMatching(problem));
  });

  it('reads more traits than a page holds, and lists only the first differences', async () => {
    const rows = Array.from({ length: 1100 }, (_, at) => `p${at},${at / 7},1`);
    const promoted = await promote(EXPRESSION, bundleOf({ pheno: ['id,S1,S2', ...rows].join('\n') }));
    expect((await promoted.verify()).status).toBe('intact');
    await promoted.tamper('UPDATE ProbeSetData SET value = 2 WHERE @ AND StrainId = 2');
    const { count, examples } = (await promoted.verify()).differences;
    expect([count, examples.length]).toEqual([1100, 20]);
  });

  it('takes edits of the catalog, and later promotions, for no alteration', async () => {
    const promoted = await promote(...KINDS.cross!);
    const later = await promote(EXPRESSION, PROBE_SETS, promoted.species);
    await promoted.tamper("UPDATE Publication SET Title = 'Filled in'");
    await promoted.tamper('UPDATE Chromosome SET Length = 1000 WHERE @');
    await promoted.tamper("UPDATE Tissue SET Name = 'Hepar', NameKey = 'hepar' WHERE @");
    expect([(await promoted.verify()).status, (await later.verify()).status]).toEqual(['intact', 'intact']);
  });

  it('skips a retracted promotion, and checks what passed on against its heir’s staged data', async () => {
    const first = await promote(...KINDS.phenotypes!);
    const pheno = 'id,weight,length\nS1,0.30000000000000004,1\nS2,0,2\n';
    const phenocovar = `${PHENOTYPES.phenocovar}length,Tail length,cm,\n`;
    const heir = await promote({}, bundleOf({ pheno, phenocovar, covar: PHENOTYPES.covar }), first.species);
    const before = await heir.verify();
    await new RetractionService(main.store).retract({
      submissionId: first.id,
      jobId: 1,
      retractorId: CURATOR.id,
      reason: 'Mixed up',
      readSource: (id, use) => use(sources.get(id)!),
    });
    expect([before.status, (await first.verify()).status]).toEqual(['intact', 'retracted']);
    expect([await heir.verify(), await heir.verifyUnstaged()]).toEqual([before, before]);
    await heir.tamper('UPDATE PublishData SET value = 5 WHERE @ AND PublishXRefId = 10001 AND StrainId = 2');
    expect(await heir.verify()).toMatchObject({
      status: 'altered',
      differences: { examples: [{ feature: 'weight', sample: 'S2', promoted: 0, found: 5 }] },
    });
  });

  it('needs no staged data to find a promotion intact that gave a known sample no value', async () => {
    const first = await promote(...KINDS.phenotypes!);
    const phenocovar = 'id,description,units\nlength,Tail length,cm\n';
    const pheno = 'id,length\nS1,7\nS2,NA\n';
    const second = await promote({}, bundleOf({ pheno, phenocovar }), first.species);
    expect((await second.verifyUnstaged()).status).toBe('intact');
    await second.tamper("UPDATE Strain SET Name = 'S9' WHERE @ AND Id = 1");
    expect((await second.verifyUnstaged()).status).toBe('altered');
  });

  it('finds fault with a promotion that has no receipt', async () => {
    expect(await verifyReceipt(main.store, 1)).toMatchObject({
      status: 'altered',
      problems: [expect.stringMatching(/no receipt/)],
    });
  });
}

describeOnSqlite('verifying', suite);
describeOnMariaDb('verifying', [], suite);
