/** 48 made-up inbred lines with 36 markers. Weight depends on the marker m2_6 and on age. */
export function madeUpCross() {
  let seed = 20_240;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const samples = Array.from({ length: 48 }, (_, at) => `BXD${at + 1}`);
  const markers = ['1', '2', 'X'].flatMap((chr, place) => {
    let dosages = samples.map((): number => (random() < 0.5 ? 0 : 2));
    return Array.from({ length: 16 - 4 * place }, (_, at) => {
      dosages = dosages.map((dosage) => (random() < 0.25 ? 2 - dosage : dosage));
      return { name: `m${chr}_${at + 1}`, chr, mb: 5 * (at + 1), dosages };
    });
  });
  const causal = markers.find(({ name }) => name === 'm2_6')!.dosages;
  const age = samples.map(() => 40 + Math.floor(30 * random()));
  const weight = samples.map((_, at) => {
    const background = markers.reduce((sum, { dosages }) => sum + 0.2 * dosages[at]!, 0);
    return Number((10 + 3 * causal[at]! + background + age[at]! / 20 + 3 * random()).toFixed(2));
  });

  const lines = (rows: (string | number)[][], separator = ',') =>
    rows.map((row) => `${row.join(separator)}\n`).join('');
  const calls = (dosages: number[]) => dosages.map((dosage) => (dosage === 2 ? 'B' : 'D'));
  return {
    ...{ samples, markers, age, weight },
    pheno: lines([
      ['id', 'weight', 'age', 'legs'],
      ...samples.map((name, at) => [name, weight[at]!, age[at]!, 4]),
    ]),
    covar: lines([['id', 'diet'], ...samples.map((name, at) => [name, ['chow', 'fat', 'lean'][at % 3]!])]),
    /** R/qtl2's tables, and the settings that go with them. */
    tables: {
      geno: lines([['marker', ...samples], ...markers.map(({ name, dosages }) => [name, ...calls(dosages)])]),
      pmap: lines([['marker', 'chr', 'pos'], ...markers.map(({ name, chr, mb }) => [name, chr, mb])]),
    },
    control: { crosstype: 'risib', geno_transposed: true, genotypes: { B: 1, D: 2 }, alleles: ['B', 'D'] },
    dotGeno:
      '@name:BXD\n@type:riset\n@mat:B\n@pat:D\n@het:H\n@unk:U\n' +
      lines(
        [
          ['Chr', 'Locus', 'cM', 'Mb', ...samples],
          ...markers.map(({ name, chr, mb, dosages }) => [chr, name, mb / 2, mb, ...calls(dosages)]),
        ],
        '\t',
      ),
    bimbam: {
      geno: lines(
        markers.map(({ name, dosages }) => [name, 'B', 'D', ...dosages]),
        ', ',
      ),
      snps: lines(
        markers.map(({ name, chr, mb }) => [name, mb * 1e6, chr]),
        '\t',
      ),
      samples: lines(samples.map((name) => [name])),
    },
  };
}
