import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { UNREAD } from '../../formats/index.js';
import { type Loaded, loadTables } from './load.fixture.js';
import { Transposer } from './transposer.js';

const fieldsOf = (loaded: Loaded) => loaded.rows.map(({ feature }) => Object.fromEntries(feature.fields));

describe('joining files', () => {
  it('matches SE and N by name, and stages what only they have', async () => {
    const loaded = await loadTables([
      { role: 'phenose', text: 'id,B,a,c\ny,0.4,0.3,\nX,0.2,0.1,\nz,,,0.9\n' },
      { role: 'phenonum', text: 'id,y\na,6\n', transposed: true },
      { text: 'id,a,b\nx,1,2\ny,3,4\n' },
    ]);
    expect(loaded.cells('se')).toEqual([
      ['a', 'x', 0.1],
      ['a', 'y', 0.3],
      ['b', 'x', 0.2],
      ['b', 'y', 0.4],
      ['c', 'z', 0.9],
    ]);
    expect(loaded.cells('n')).toEqual([['a', 'y', 6]]);
    expect(loaded.cells()).toHaveLength(4);
    expect(loaded.rows.map(({ feature }) => feature.inData)).toEqual([true, true, false]);
  });

  it('keeps repeated names apart, and joins the k-th to the k-th', async () => {
    const loaded = await loadTables([
      { text: 'id,a\nx,1\nx,2\n,3\n' },
      { role: 'phenose', text: 'id,a\nx,0.1\nx,0.2\nx,0.3\n' },
    ]);
    expect(loaded.samples.map(({ name }) => name)).toEqual(['x', 'x', '', 'x']);
    expect([...loaded.rows[0]!.cells.se.numbers]).toEqual([0.1, 0.2, NaN, 0.3]);
  });

  it('does not swap names that differ only in case', async () => {
    const loaded = await loadTables([
      { text: 'id,T,t\nx,1,2\n' },
      { role: 'phenocovar', text: 'id,description\nt,time\nT,heat\n' },
    ]);
    expect(fieldsOf(loaded)).toEqual([{ description: 'heat' }, { description: 'time' }]);
  });

  it('joins split files, and keeps the first of two values', async () => {
    const loaded = await loadTables([
      { text: 'id,a,b\nx,1,\ny,2,5\n' },
      { name: 'more.csv', text: 'id,b,a\nz,7,8\nx,6,1\ny,9,NA\n' },
    ]);
    expect(loaded.cells().map(([, , cell]) => cell)).toEqual([1, 2, 8, 6, 5, 7]);
    expect(loaded.problems).toMatchObject([
      {
        rule: 'metadata.conflict',
        file: 'more.csv',
        line: 4,
        column: 2,
        value: '9',
        featureId: 2,
        sampleId: 1,
      },
    ]);
  });

  it('traces each cell to its physical line and field', async () => {
    const loaded = await loadTables([
      { text: '# note\na,b\n\nx,1,2\n' },
      { role: 'phenocovar', text: 'id,Units,Description\nb,g,"two\r\nlines, this"\na,g,one\nc,g,no data\n' },
    ]);
    expect(loaded.rows.map(({ feature }) => feature.places)).toEqual([
      [
        [1, 2],
        [2, 4],
      ],
      [
        [1, 3],
        [2, 2],
      ],
      [[2, 5]],
    ]);
    expect(loaded.samples[0]!.places).toEqual([[1, 4]]);
    expect(loaded.rows[1]!.feature.fields.get('description')).toBe('two\nlines, this');
    expect(loaded.rows[2]!.feature).toMatchObject({ inData: false, described: true });
    expect(loaded.files).toMatchObject([
      { headerLine: 2, transposed: false },
      {
        transposed: true,
        fieldColumns: [
          ['units', 2],
          ['description', 3],
        ],
      },
    ]);
  });

  it('ties a ragged row to its sample, and takes none of its cells', async () => {
    const loaded = await loadTables([{ text: 'id,a,b\nx,1,2\ny,3\n' }]);
    expect(loaded.cells()).toHaveLength(2);
    expect(loaded.problems).toMatchObject([
      { sampleId: 1, role: 'pheno', choices: [{ changes: [{ file: 'pheno.csv', padShortRows: true }] }] },
    ]);
  });

  it('keeps at most 1,000 problems of a rule, and counts the rest by role', async () => {
    const { problems } = await loadTables([
      { role: 'geno', text: `id,a\n${'x,A,A\n'.repeat(1500)}` },
      { role: 'covar', text: 'id,sex\nx,f,m\n' },
    ]);
    expect(problems.length).toBeLessThanOrEqual(1000);
    expect(problems.reduce((sum, { count = 1 }) => sum + count, 0)).toBe(1501);
    expect(problems.slice(-2).map(({ role, sampleId }) => [role, sampleId])).toEqual([
      ['geno', undefined],
      ['covar', 0],
    ]);
  });
});

describe('metadata', () => {
  it('gives known columns their fixed names and loses no other', async () => {
    const text = 'Trait,DESCRIPTION,Unit,PubMed ID,Lab,Lab,,Note\nNA,Weight,g,PMID: 123,one,two,three,NA\n';
    const loaded = await loadTables([{ role: 'phenocovar', text }]);
    expect(loaded.rows[0]!.feature.name).toBe('NA');
    expect(fieldsOf(loaded)).toEqual([
      {
        description: 'Weight',
        units: 'g',
        pubmedid: '123',
        Lab: 'one',
        'Lab (column 6)': 'two',
        '(column 7)': 'three',
      },
    ]);
  });

  it('reads probe set annotation, where a dash is a strand', async () => {
    const text = 'ProbeSet;Gene Symbol;Chromosome;Mb;Entrez Gene ID;Gene strand\np1;Shh;5;28,45;-;-\n';
    const loaded = await loadTables([{ role: 'phenocovar', text, missingCodes: ['-'] }], {
      kind: 'expression',
    });
    expect(fieldsOf(loaded)).toEqual([{ symbol: 'Shh', chr: '5', mb: '28.45', strand_gene: '-' }]);
  });

  it('reports a repeated row that disagrees, and keeps the first', async () => {
    const loaded = await loadTables([{ role: 'phenocovar', text: 'id,units\na,g\na,g\nA,kg\n' }]);
    expect([fieldsOf(loaded), loaded.faults]).toEqual([[{ units: 'g' }], ['metadata.conflict@4']]);
  });

  it('merges the maps, and reports a chromosome that differs', async () => {
    const loaded = await loadTables([
      { role: 'gmap', text: 'marker,chr,pos\nm1,X,1.5\nm2,2,3\n' },
      { role: 'pmap', text: 'marker,LG,where\nm1,x,10\nm2,3,20\n' },
    ]);
    expect(fieldsOf(loaded)).toEqual([
      { chr: 'X', cm: '1.5', mb: '10' },
      { chr: '2', cm: '3', mb: '20' },
    ]);
    expect(loaded.faults).toEqual(['metadata.conflict@3']);
  });

  it('decodes sex with the control file’s codes', async () => {
    const study = {
      sex: {
        attribute: 'G',
        codes: [
          ['0', 'female'],
          ['1', 'male'],
        ] as [string, string][],
      },
    };
    const { samples } = await loadTables([{ role: 'covar', text: 'id,G,Name2\nx,0,ex\ny,1,\nz,?,\n' }], {
      study,
    });
    expect(samples.map(({ fields }) => Object.fromEntries(fields))).toEqual([
      { sex: 'female', aliases: 'ex' },
      { sex: 'male' },
      { sex: '?' },
    ]);
  });

  it('does not take the first sample of a list for its header', async () => {
    expect((await loadTables([{ role: 'covar', text: 'BXD1\nBXD2\n' }], { kind: 'samples' })).faults).toEqual(
      ['file.header@1'],
    );
  });

  it('reads a plain list of samples, repeats included', async () => {
    const loaded = await loadTables([{ role: 'covar', text: 'name\nCol 0\nLer 1\nCol 0\n' }], {
      kind: 'samples',
    });
    expect([loaded.samples.map(({ name }) => name), loaded.faults]).toEqual([
      ['Col 0', 'Ler 1', 'Col 0'],
      [],
    ]);
  });
});

describe('genotypes', () => {
  it('reads declared codes, keeps others as text, and keeps founders apart', async () => {
    const loaded = await loadTables([
      { role: 'geno', text: 'id,m1,m2\nx,A,B/B\ny,AB,a\nz,NA,1\n' },
      { role: 'founder_geno', text: 'id,m1\nx,B/B\n' },
      { text: 'id,m1\ny,1\n' },
    ]);
    expect(loaded.cells().map((cell) => cell.join(' '))).toEqual([
      'm1 y 1',
      'm1 y 0',
      'm1 x -1',
      'm1 x 1',
      'm2 y a',
      'm2 x 1',
      'm2 z 1',
    ]);
    expect(loaded.rows[2]!.cells.value.get(2)).toBe('1');
    expect(loaded.samples.map(({ name, founder, parts }) => `${name} ${founder} ${parts.join()}`)).toEqual([
      'y false traits,genotypes',
      'x false genotypes',
      'z false genotypes',
      'x true genotypes',
    ]);
  });

  it.each([
    ['\tMb', '\t3.25', { mb: '3.25' }],
    ['', '', {}],
  ])('reads a .geno file (%#)', async (header, cell, mb) => {
    const text = `# made up\n@type: riset\n@mat:  L\n@pat:C\n@unk: ?\n\nChr\tLocus\tcM${header}\ts1\ts2\ts3\ts4\n\n1\tm1\t1.5${cell}\tL\tC\t?\tY`;
    const loaded = await loadTables([{ role: 'geno', format: 'geno', text }]);
    expect(loaded.cells()).toEqual([
      ['m1', 's1', -1],
      ['m1', 's2', 1],
      ['m1', 's4', 'Y'],
    ]);
    expect([fieldsOf(loaded), loaded.problems, loaded.study]).toEqual([
      [{ chr: '1', cm: '1.5', ...mb }],
      [],
      { crossType: 'riset' },
    ]);
    expect(loaded.genotypeCodes).toEqual([
      { symbol: 'L', call: -1 },
      { symbol: 'H', call: 0 },
      { symbol: 'C', call: 1 },
    ]);
  });
});

describe('GeneNetwork’s trait download', () => {
  const rows = 'BXD1,61.4,2.5,4\nBXD2,x,x,x\n';
  it.each([
    ['weight', `Strain Name,Value,SE,Count\n${rows}`, {}],
    [
      '10001',
      `#Record ID,10001\n#Description,Brain weight\nStrain Name,Value,SE,Count\n${rows}`,
      { description: 'Brain weight' },
    ],
    [
      'BXD_10001',
      'Phenotype ID:,BXD_10001\nPhenotype: ,Brain weight\n\nIndex,Name,Value,SE,N\n1,BXD1,61.4,2.5,4\n2,BXD2,x,,\n',
      { description: 'Brain weight' },
    ],
  ])('is one trait, %s, with three layers', async (trait, text, fields) => {
    const loaded = await loadTables([{ name: 'data/weight.csv', text }]);
    expect([loaded.cells(), loaded.cells('se'), loaded.cells('n')]).toEqual(
      [61.4, 2.5, 4].map((cell) => [[trait, 'BXD1', cell]]),
    );
    expect([fieldsOf(loaded), loaded.faults]).toEqual([[fields], []]);
  });
});

describe('Transposer', () => {
  it('gives back every number and text whatever its budget, and leaves no file', () => {
    const folder = mkdtempSync(join(tmpdir(), 'greenroom-transposer-'));
    const table = fc.integer({ min: 1, max: 12 }).chain((width) =>
      fc.array(
        fc.array(fc.oneof(fc.integer(), fc.string(), fc.string({ unit: 'grapheme' }), fc.constant(NaN)), {
          minLength: width,
          maxLength: width,
        }),
        { minLength: 1 },
      ),
    );
    fc.assert(
      fc.property(table, fc.integer({ min: 1, max: 400 }), fc.nat(20), (rows, budget, mostRows) => {
        const transposer = new Transposer(join(folder, 'tiles'), rows[0]!.length, mostRows, budget);
        for (const row of rows) {
          transposer.addRow({
            numbers: Float64Array.from(row, (cell) => (typeof cell === 'string' ? UNREAD : cell)),
            textAt: (at) => String(row[at]),
          });
        }
        const columns = Array.from(transposer.columns(), ({ numbers, textAt }) =>
          Array.from(numbers, (number, at) => (number === UNREAD ? textAt(at) : number)),
        );
        transposer.close();
        expect(columns).toEqual(rows[0]!.map((_, column) => rows.map((row) => row[column])));
      }),
      { seed: 13, numRuns: 200 },
    );
    expect(readdirSync(folder)).toEqual([]);
    rmSync(folder, { recursive: true });
  });
});
