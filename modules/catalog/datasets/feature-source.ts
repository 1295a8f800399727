import type { Layer } from '../../staging/index.js';
import type { DatasetKind } from './dataset.js';

/** Where one kind keeps its features. In SQL, `x` is the feature in its dataset and `f` its own record. */
export interface FeatureSource {
  /** Every feature has its record. The outer join only makes both databases walk the dataset in order. */
  from: string;
  /** The column of `x` that identifies it, and what the value tables call that. */
  id: [own: string, inValues: string];
  position: string;
  name: string;
  /** The last part of its full identifier, and the condition that finds it by the `nameKey` of that. */
  label: string;
  labelled: string;
  /** The condition for one word of a search, which is every parameter. */
  search: string;
  mean: string;
  /** By the names that staging gives them. */
  fields: Record<string, string>;
  otherFields: string;
  layers: Partial<Record<Layer, [table: string, column: string]>>;
}

export const FEATURE_SOURCES: Record<DatasetKind, FeatureSource> = {
  phenotypes: {
    from: `PublishXRef x LEFT JOIN Phenotype f
      ON f.SpeciesId = x.SpeciesId AND f.PopulationId = x.PopulationId AND f.Id = x.PhenotypeId`,
    id: ['x.Id', 'PublishXRefId'],
    position: 'x.Id',
    name: 'f.Name',
    label: 'x.Id',
    labelled: 'CAST(x.Id AS CHAR) = ?',
    search: 'instr(f.SearchText, ?) > 0',
    mean: 'x.Mean',
    fields: {
      description: 'f.Description',
      units: 'f.Units',
      pubmedid: '(SELECT PubMedId FROM Publication WHERE Publication.Id = x.PublicationId)',
    },
    otherFields: 'f.OtherFields',
    layers: { value: ['PublishData', 'value'], se: ['PublishSE', 'error'], n: ['NStrain', 'count'] },
  },
  genotypes: {
    from: 'GenoXRef x LEFT JOIN Geno f ON f.SpeciesId = x.SpeciesId AND f.Id = x.GenoId',
    id: ['x.GenoId', 'GenoId'],
    position: 'x.OrderId',
    name: 'x.SubmittedName',
    label: 'f.Name',
    labelled: 'f.NameKey = ?',
    search: 'instr(f.NameKey, ?) > 0',
    mean: 'NULL',
    fields: { chr: 'x.Chr', cm: 'x.cM', mb: 'x.Mb', sequence: 'f.Sequence', source: 'f.Source' },
    otherFields: 'x.OtherFields',
    layers: { value: ['GenoData', 'value'] },
  },
  expression: {
    from: `ProbeSetXRef x LEFT JOIN ProbeSet f
      ON f.SpeciesId = x.SpeciesId AND f.PlatformId = x.PlatformId AND f.Id = x.ProbeSetId`,
    id: ['x.ProbeSetId', 'ProbeSetId'],
    position: 'x.ProbeSetId',
    name: 'x.SubmittedName',
    label: 'f.Name',
    labelled: 'f.NameKey = ?',
    search: 'instr(f.NameKey, ?) > 0 OR instr(f.SearchText, ?) > 0',
    mean: 'x.Mean',
    fields: {
      symbol: 'f.Symbol',
      description: 'f.Description',
      chr: 'f.Chr',
      mb: 'f.Mb',
      assembly: '(SELECT Name FROM Assembly a WHERE a.SpeciesId = f.SpeciesId AND a.Id = f.AssemblyId)',
      geneid: 'f.GeneId',
      strand_gene: 'f.StrandGene',
      strand_probe: 'f.StrandProbe',
    },
    otherFields: 'f.OtherFields',
    layers: { value: ['ProbeSetData', 'value'], se: ['ProbeSetSE', 'error'], n: ['ProbeSetN', 'count'] },
  },
};
