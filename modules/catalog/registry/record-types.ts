import { GEO_PLATFORM_ACCESSION } from '../../ncbi/index.js';
import { LONGEST_CATALOG_NAME } from '../catalog-write.js';
import { Assembly } from '../records/assembly.entity.js';
import type { NamedRecord } from '../records/named-record.js';
import { Platform } from '../records/platform.entity.js';
import { Population } from '../records/population.entity.js';
import { Species } from '../records/species.entity.js';
import { Tissue } from '../records/tissue.entity.js';
import { RANK_FIELDS } from './classification.js';
import type { Field, FieldValues } from './fields.js';
import { platformAdvice, populationAdvice } from './naming-advice.js';
import type { LookUpButton } from './record-form.js';

export type RecordTypeName = 'species' | 'population' | 'platform' | 'tissue' | 'assembly';

/** A sort of catalog record that goes by name. Its routes, pages and proposals all come from here. */
export interface RecordType {
  /** Also the field of a submission's target that names one. */
  type: RecordTypeName;
  /** Also its segment in addresses. */
  plural: string;
  entity: new () => NamedRecord;
  fields: readonly Field[];
  /** Conventions that the record departs from. They never refuse it. */
  advice?: (values: FieldValues) => string[];
  lookUp?: LookUpButton;
  /** Its name is part of the identifiers of promoted data, and so is fixed, once this column holds its id. */
  identifies?: [table: string, column: string];
}

function nameField(hint: string, label = 'Name'): Field {
  return { name: 'name', label, hint, most: LONGEST_CATALOG_NAME, required: true, identifying: true };
}

const SHORT_NAME: Field = { name: 'shortName', label: 'Short name', most: 100, identifying: true };
const DESCRIPTION: Field = { name: 'description', label: 'Description', shape: 'paragraphs', most: 10_000 };

export const SPECIES: RecordType = {
  type: 'species',
  plural: 'species',
  entity: Species,
  fields: [
    nameField('In lower case, such as mouse. Submissions and addresses use it.', 'Common name'),
    {
      name: 'scientificName',
      label: 'Scientific name',
      hint: 'Such as Mus musculus.',
      identifying: true,
      proposable: true,
    },
    {
      name: 'family',
      label: 'Family',
      hint: 'The broad group, such as Vertebrates or Plants.',
      most: 100,
      choices: ['Vertebrates', 'Invertebrates', 'Plants', 'Fungi'],
      proposable: true,
    },
    { name: 'taxonomyId', label: 'NCBI taxonomy id', shape: 'number', identifying: true, proposable: true },
    ...RANK_FIELDS,
  ],
  lookUp: { field: 'scientificName', source: 'taxonomy' },
  identifies: ['Receipt', 'SpeciesId'],
};

export const POPULATION: RecordType = {
  type: 'population',
  plural: 'populations',
  entity: Population,
  fields: [
    nameField('The cross or panel, such as BXD.'),
    { name: 'fullName', label: 'Full name', identifying: true, proposable: true },
    {
      name: 'code',
      label: 'Code',
      hint: 'A few letters, such as BXD.',
      most: 20,
      identifying: true,
      proposable: true,
    },
    {
      name: 'geneticType',
      label: 'Genetic type',
      hint: 'Such as riset (recombinant inbred) or intercross.',
      choices: ['riset', 'intercross', 'backcross', 'outbred', 'multi-parent', 'inbred panel'],
      proposable: true,
    },
    {
      name: 'family',
      label: 'Family',
      hint: 'The group that it is listed in, such as Reference populations.',
      most: 100,
    },
    {
      name: 'mappingMethod',
      label: 'Mapping method',
      most: 100,
      choices: ['GEMMA', 'R/qtl', 'QTLReaper', 'PLINK'],
    },
    DESCRIPTION,
  ],
  advice: populationAdvice,
  identifies: ['Receipt', 'PopulationId'],
};

export const PLATFORM: RecordType = {
  type: 'platform',
  plural: 'platforms',
  entity: Platform,
  fields: [
    nameField('The array or sequencing method, as submitters will choose it.'),
    { ...SHORT_NAME, hint: 'The vendor’s code and the array, such as Affy_MoGene_1.0.', proposable: true },
    {
      name: 'title',
      label: 'Title',
      hint: 'As in GEO, if it is there.',
      identifying: true,
      proposable: true,
    },
    {
      name: 'geoPlatform',
      label: 'GEO accession',
      hint: 'Such as GPL1261.',
      accession: { pattern: GEO_PLATFORM_ACCESSION, example: 'GPL1261' },
      identifying: true,
      proposable: true,
    },
  ],
  advice: platformAdvice,
  lookUp: { field: 'geoPlatform', source: 'geo' },
  identifies: ['ProbeFreeze', 'PlatformId'],
};

export const TISSUE: RecordType = {
  type: 'tissue',
  plural: 'tissues',
  entity: Tissue,
  fields: [nameField('An organ, tissue or cell type of this species.'), { ...SHORT_NAME, proposable: true }],
};

export const ASSEMBLY: RecordType = {
  type: 'assembly',
  plural: 'assemblies',
  entity: Assembly,
  fields: [nameField('The version of the genome, such as GRCm39.'), DESCRIPTION],
};

/** Those that belong to a species. */
export const SPECIES_RECORD_TYPES = [POPULATION, ASSEMBLY, PLATFORM, TISSUE] as const;
export const RECORD_TYPES = [SPECIES, ...SPECIES_RECORD_TYPES] as const;

export const PUBLICATION_FIELDS: readonly Field[] = [
  { name: 'pubMedId', label: 'PubMed id', hint: 'Leave it empty for unpublished work.', shape: 'number' },
  { name: 'title', label: 'Title', most: 2000, proposable: true },
  { name: 'authors', label: 'Authors', most: 100_000, proposable: true },
  { name: 'journal', label: 'Journal' },
  { name: 'volume', label: 'Volume' },
  { name: 'pages', label: 'Pages' },
  { name: 'year', label: 'Year', shape: 'number', most: 9999 },
  { name: 'abstract', label: 'Abstract', shape: 'paragraphs', most: 100_000 },
];
