import { describe, expect, it } from '@jest/globals';
import { opened } from '../../../../test/support/bundles.js';

const TABLE = 'id,a\nBXD1,1\n';
const withYaml = (yaml: string) => opened({ 'c.yaml': `pheno: p.csv\n${yaml}`, 'p.csv': TABLE });

describe('a control file', () => {
  const json = '{\r\n"title": "µg",\r\n"pheno": ["p.csv"]\r\n}';
  it.each<[string, string, string | Buffer]>([
    ['UTF-8 with a byte-order mark', 'c.json', `\ufeff${json}`],
    ['UTF-16', 'c.json', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['Windows-1252', 'c.JSON', Buffer.from(json, 'latin1')],
    ['YAML with CR line ends', 'c.yml', '# A study\rtitle: µg\rpheno: p.csv\r'],
    ['JSON that Notepad called .txt', 'c.json.txt', json],
    ['JSON with no extension', 'control', json],
  ])('is read from %s', async (form, name, content) => {
    const bundle = await opened({ [name]: content, 'p.csv': TABLE });
    expect(bundle).toMatchObject({
      controlFile: name,
      study: { title: 'µg' },
      roles: { 'p.csv': 'pheno' },
      problems: form === 'Windows-1252' ? [{ rule: 'file.assumed', file: name, line: 2 }] : [],
    });
  });

  it('has a trailing comma read past, with a warning at the comma', async () => {
    const bundle = await opened({ 'c.json': '{\n "pheno": "p.csv",\n}', 'p.csv': TABLE });
    expect(bundle.problems).toMatchObject([{ rule: 'control.slip', file: 'c.json', line: 2, column: 18 }]);
    expect(bundle.roles).toEqual({ 'p.csv': 'pheno' });
  });

  it.each([
    ['a missing comma', 'c.json', '{\n "a": 1\n "pheno": "p.csv"}', 3, 2],
    ['curly quotation marks', 'c.json', '{“pheno”: 1}', 1, 2],
    ['an empty file', 'c.json', '', 1, 1],
    ['a list of settings', 'c.yaml', '- pheno', 1, 1],
    ['a tab for indenting', 'c.yaml', 'sex:\n\tf: female', 2, 1],
    ['an alias of itself', 'c.yaml', 'a: &a [*a]', 1, 8],
  ])('is located at %s', async (_, file, text, line, column) => {
    const bundle = await opened({ [file]: text, 'p.csv': TABLE });
    expect(bundle.problems).toMatchObject([{ rule: 'control.unreadable', file, line, column }]);
  });

  it('is refused when it is a bomb, endless or bottomless', async () => {
    const levels = Array.from(
      { length: 30 },
      (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]`,
    );
    expect((await withYaml(`a0: &a0 x\n${levels.join('\n')}`)).rules).toEqual(['limit.exceeded']);
    expect((await withYaml('#'.repeat(1_000_001))).rules).toEqual(['limit.exceeded']);
    expect((await opened({ 'c.json': '['.repeat(100_000) })).rules).toEqual(['control.unreadable']);
  });

  it('has the defaults of the format', async () => {
    const [table] = (await withYaml('')).tables;
    expect(table).toMatchObject({
      declaredSeparator: undefined,
      commentChar: '#',
      missingCodes: ['NA'],
      transposed: false,
    });
  });

  it('keeps codes as the text that was typed', async () => {
    const bundle = await withYaml(
      "sep: '\\t'\nna.strings: [-99.0, 007, null, '-', N]\nsex: {covar: s, 0: female, Y: male}",
    );
    expect(bundle.tables[0]).toMatchObject({
      declaredSeparator: '\t',
      missingCodes: ['-99.0', '007', 'null', '-', 'N'],
    });
    expect(bundle.study.sex).toEqual({
      attribute: 's',
      codes: [
        ['0', 'female'],
        ['Y', 'male'],
      ],
    });
  });

  it('turns standard errors and numbers with the values, and never the descriptions', async () => {
    const yaml = 'pheno: p\nphenose: s\nphenonum: n\nphenocovar: d\npheno_transposed: yes';
    const { tables } = await opened({ 'c.yaml': yaml, p: TABLE, s: TABLE, n: TABLE, d: TABLE });
    expect(tables.filter(({ transposed }) => transposed).map(({ name }) => name)).toEqual(['p', 's', 'n']);
  });

  it('makes sample attributes of the files of sex and cross_info', async () => {
    const yaml = 'pheno: p\nsex: {file: s, f: female}\ncross_info: {file: x, BxD: 0}';
    const bundle = await opened({ 'c.yaml': yaml, p: TABLE, s: 'id,gender\n1,f\n', x: TABLE });
    expect(bundle).toMatchObject({
      roles: { s: 'covar', x: 'covar' },
      study: { sex: { attribute: 'gender' } },
      problems: [],
    });
  });

  it.each([
    'sep: ab',
    'comment.char: [a, b]',
    'pheno_transposed: maybe',
    'phenocovar_transposed: true',
    'geno: {a: b}',
    'pheno: q.csv',
    'covar: ../x.csv',
    'covar: /x.csv',
  ])('cannot have %s', async (line) => {
    expect((await withYaml(line)).problems).toMatchObject([
      { rule: 'control.invalid', file: 'c.yaml', line: 2 },
    ]);
  });

  it('is warned of a misspelt setting, but not of a foreign one', async () => {
    const { problems } = await withYaml('pheno_transpose: true\nlab_notebook: 12');
    expect(problems).toMatchObject([{ rule: 'control.slip', value: 'pheno_transpose', line: 2 }]);
  });
});

describe('genotype codes', () => {
  it.each<[string, string, Record<string, number>, string[]]>([
    ['f2', '~', { A: -1, H: 0, B: 1, D: 2, C: 3 }, []],
    ['risib', '~', { A: -1, H: 0, B: 1, D: 2, C: 3 }, []],
    ['f2', '{SS: 1, SB: 2, BB: 3, nB: 4, nS: 5}', { SS: -1, SB: 0, BB: 1, nB: 2, nS: 3 }, []],
    ['bc', '{A: 1, B: 2}', { A: -1, B: 0 }, []],
    ['risib', '{B: 1, D: 2}', { B: -1, D: 1 }, []],
    ['haploid', '{0: 1, 1: 2}', { 0: -1, 1: 1 }, []],
    ['riself8', '{A: 1, H: 2, B: 3}', { A: -1, H: 0, B: 1 }, []],
    ['4way', '{AC: 1, BD: 4}', { AC: 11, BD: 14 }, []],
    ['risib', '{B: 1, D: 2, H: 3}', { B: -1, D: 1, H: 0 }, ['file.assumed']],
    ['riself', '{A: 1, H: 2, B: 3}', { A: -1, H: 0, B: 1 }, ['file.assumed']],
    ['BXD', '{B: 1, D: 2}', { B: -1, D: 1 }, ['file.assumed']],
    ['~', '{AA: 1, AB: 2}', { AA: -1, AB: 0 }, ['file.assumed']],
    ['risib', '{B: 1, D: 2, X: 3}', {}, ['control.invalid']],
    ['f2', '{B: -1, H: 0, D: 1}', {}, ['control.invalid']],
  ])('of a %s cross with %s', async (crossType, genotypes, calls, rules) => {
    const bundle = await withYaml(`crosstype: ${crossType}\ngenotypes: ${genotypes}`);
    expect(Object.fromEntries(bundle.genotypeCodes.map(({ symbol, call }) => [symbol, call]))).toEqual(calls);
    expect(bundle.rules).toEqual(rules);
  });

  it('numbered 0 are missing in genotype tables only', async () => {
    const { tables } = await opened({
      'c.yaml': 'pheno: p\ngeno: g\ngenotypes: {A: 1, H: 2, B: 3, U: 0}',
      p: TABLE,
      g: TABLE,
    });
    expect(tables.map(({ missingCodes }) => missingCodes)).toEqual([['NA'], ['NA', 'U']]);
  });
});
