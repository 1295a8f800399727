import type { DatasetKind, PromotedFeature } from '../../catalog/index.js';
import type { PublicDataset } from './directory.service.js';
import type { Fields } from './reply.js';

/** What a phenotype has besides its feature. */
export interface Citation {
  number: number;
  phenotypeId: number;
  pubMedId: number | null;
  title: string | null;
  authors: string | null;
  year: number | null;
}

/** Those about a trait's best locus are always empty, as nothing is mapped at promotion. */
export const TRAIT_COLUMNS: Record<DatasetKind, readonly string[]> = {
  expression:
    'Id,Name,Symbol,Description,Chr,Mb,Aliases,Mean,SE,Locus,LRS,P-Value,Additive,h2,Peak Chr,Peak Mb'.split(
      ',',
    ),
  genotypes: 'Id,Name,Marker_Name,Chr,Mb,Sequence,Source'.split(','),
  phenotypes: 'Id,Description,Authors,Year,PubMedID,Mean,LRS,Additive,Locus,Chr,Mb'.split(','),
};

function phenotypePrefix({ group }: PublicDataset): string {
  return `${group.code ?? group.population}_`;
}

/** A phenotype goes by its population's code and its number: `BXD_10001`. */
export function traitName(dataset: PublicDataset, { name, recordId }: PromotedFeature): string {
  return dataset.kind === 'phenotypes' ? `${phenotypePrefix(dataset)}${recordId}` : name;
}

/** What the dataset knows a trait by, given its number or its `traitName`. */
export function traitLabel(dataset: PublicDataset, trait: string): string {
  const prefix = phenotypePrefix(dataset);
  return dataset.kind === 'phenotypes' && trait.startsWith(prefix) ? trait.slice(prefix.length) : trait;
}

export function traitFields(kind: DatasetKind, feature: PromotedFeature, citation?: Citation): Fields {
  const { recordId: Id, name: Name, mean: Mean, fields } = feature;
  const text = (field: string): string | null => fields[field] ?? null;
  const position = { Chr: text('chr'), Mb: fields.mb === undefined ? null : Number(fields.mb) };
  switch (kind) {
    case 'genotypes':
      return { Id, Name, Marker_Name: Name, ...position, Sequence: text('sequence'), Source: text('source') };
    case 'expression':
      return {
        Id,
        Name,
        Symbol: text('symbol'),
        Description: text('description'),
        ...position,
        Aliases: text('aliases') ?? text('alias'),
        Mean,
      };
    case 'phenotypes':
      return {
        Id,
        Description: text('description'),
        Authors: citation?.authors ?? null,
        Year: citation?.year?.toString() ?? null,
        PubMedID: citation?.pubMedId ?? null,
        Mean,
      };
  }
}
