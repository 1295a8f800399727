import type { Files } from '../support/submissions.js';

/** How a kind of data is uploaded, and where it is once promoted. */
export interface StudyKind {
  name: string;
  fields: Record<string, string>;
  valuesFile: string;
  traitsInRows: boolean;
  otherFiles: (traits: string[]) => Files;
  /** Under the population, in the API. */
  promotedPath: string;
  traitTable: string;
  valueTable: string;
  /** Joins a value, `d`, to its trait, `x`, within a population. */
  sameTrait: string;
}

export const PHENOTYPES: StudyKind = {
  name: 'phenotypes',
  fields: {},
  valuesFile: 'pheno.csv',
  traitsInRows: false,
  otherFiles: (traits) => ({
    'control.yaml': 'pheno: pheno.csv\nphenocovar: phenocovar.csv\n',
    'phenocovar.csv': `id,description,units\n${traits.map((trait) => `${trait},Morphology: Weight of ${trait} [g],g\n`).join('')}`,
  }),
  promotedPath: 'phenotypes',
  traitTable: 'PublishXRef',
  valueTable: 'PublishData',
  sameTrait: 'x.PublishFreezeId = d.PublishFreezeId AND x.Id = d.PublishXRefId',
};

export const EXPRESSION: StudyKind = {
  name: 'expression',
  fields: {
    platform: 'Chip',
    tissue: 'Liver',
    study: 'Diet',
    dataset: 'RMA',
    scale: 'log2',
    assembly: 'mm10',
  },
  valuesFile: 'averages.csv',
  traitsInRows: true,
  otherFiles: (traits) => ({
    'annotation.csv': [
      'id,symbol,chr,mb,description,geneid,strand_gene,strand_probe\n',
      ...traits.map((trait, at) => `${trait},Gm${at},1,3.${at},made-up gene ${at},${100_000 + at},+,-\n`),
    ].join(''),
  }),
  promotedPath: 'expression/RMA',
  traitTable: 'ProbeSetXRef',
  valueTable: 'ProbeSetData',
  sameTrait: ['PlatformId', 'ProbeFreezeId', 'ProbeSetFreezeId', 'ProbeSetId']
    .map((column) => `x.${column} = d.${column}`)
    .join(' AND '),
};
