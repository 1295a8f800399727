import { MAPPING_METHODS } from '../mapping-methods.js';
import type { Group, ListedDataset, PublicSpecies } from './directory.service.js';
import type { GnDataset, GnGroup, GnListedDataset, GnSpecies } from './records.dto.js';
import { sorted } from './reply.js';

/** GeneNetwork's `public` for data that is released. */
const RELEASED = 2;

export function speciesFields({ id, name, scientificName, taxonomyId }: PublicSpecies): GnSpecies {
  return sorted({ Id: id, Name: name, FullName: scientificName ?? name, TaxonomyId: taxonomyId });
}

export function groupFields(group: Group): GnGroup {
  const [methodId = 'None'] = [...MAPPING_METHODS].find(([, method]) => method === group.mappingMethod) ?? [];
  return sorted({
    Id: group.id,
    SpeciesId: group.speciesId,
    Name: group.population,
    DisplayName: group.fullName ?? group.population,
    FullName: group.fullName ?? group.population,
    public: RELEASED,
    MappingMethodId: methodId,
    GeneticType: group.geneticType ?? 'None',
  });
}

export function listedDatasetFields({
  id,
  name,
  title,
  shortName,
  study,
  scale,
  promotedAt,
}: ListedDataset): GnListedDataset {
  return sorted({
    Id: id,
    ProbeFreezeId: study ?? null,
    // GeneNetwork's default. The normalisation is free text here, and has no id.
    AvgID: 0,
    Short_Abbreviation: name,
    Long_Abbreviation: name,
    FullName: title ?? name,
    ShortName: shortName ?? name,
    CreateTime: new Date(promotedAt).toUTCString(),
    public: RELEASED,
    confidentiality: 0,
    DataScale: scale ?? null,
  });
}

export function datasetFields({
  id,
  name,
  title,
  shortName,
  scale,
  tissueId,
  tissue,
}: ListedDataset): GnDataset {
  return sorted({
    dataset_type: 'mRNA expression',
    id,
    name,
    full_name: title ?? name,
    short_name: shortName ?? name,
    data_scale: scale ?? null,
    tissue_id: tissueId ?? null,
    tissue: tissue ?? null,
    public: RELEASED,
    confidential: 0,
  });
}
