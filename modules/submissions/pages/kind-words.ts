import type { Kind } from '../../formats/index.js';

export const KIND_WORDS: Readonly<Record<Kind, { label: string; hint: string }>> = {
  phenotypes: { label: 'Phenotypes', hint: 'Measured traits, such as body weight' },
  genotypes: { label: 'Genotypes', hint: 'Calls at markers, with their map' },
  cross: { label: 'Whole cross', hint: 'Phenotypes and genotypes together' },
  expression: { label: 'Expression', hint: 'Levels of genes or probe sets' },
  samples: { label: 'Samples', hint: 'Individuals or strains, with their attributes' },
};
