import { Injectable } from '@nestjs/common';
import {
  type DatasetKind,
  DatasetService,
  type NamedKind,
  type PromotedMatrix,
  visibleWith,
} from '../../catalog/index.js';
import { MainStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import type { Scope } from './read.dto.js';
import { noResults } from './reply.js';

export interface PublicSpecies {
  id: number;
  name: string;
  scientificName: string | null;
  taxonomyId: number | null;
}

export interface Group {
  speciesId: number;
  species: string;
  id: number;
  population: string;
  fullName: string | null;
  code: string | null;
  geneticType: string | null;
  mappingMethod: string | null;
}

export interface PublicDataset {
  kind: DatasetKind;
  group: Group;
  name: string;
}

export interface ListedDataset extends PublicDataset {
  kind: NamedKind;
  /** Its submission's, which unlike its own id is unique in the installation. */
  id: number;
  title: string | null;
  promotedAt: number;
  /** Of expression. */
  study?: number;
  shortName?: string | null;
  scale?: string | null;
  tissueId?: number;
  tissue?: string;
}

/** A population that a promotion brought is not shown to the world until it has public data. */
const PUBLIC_GROUP = `(p.ReceiptId IS NULL OR EXISTS (SELECT 1 FROM Receipt r
  WHERE r.SpeciesId = p.SpeciesId AND r.PopulationId = p.Id AND r.RetractedAt IS NULL AND r.Confidential = 0))`;

const DATASETS: Record<NamedKind, string> = {
  genotypes: 'FROM GenoFreeze d',
  expression: `, d.ProbeFreezeId AS study, d.ShortName AS shortName, d.DataScale AS scale, t.Id AS tissueId, t.Name AS tissue
    FROM ProbeSetFreeze d
    JOIN ProbeFreeze s ON s.SpeciesId = d.SpeciesId AND s.PlatformId = d.PlatformId
      AND s.PopulationId = d.PopulationId AND s.Id = d.ProbeFreezeId
    JOIN Tissue t ON t.SpeciesId = s.SpeciesId AND t.Id = s.TissueId`,
};

function isCalled(wanted: string | undefined, ...names: (string | null)[]): boolean {
  return wanted === undefined || names.some((name) => name !== null && nameKey(name) === nameKey(wanted));
}

/** GeneNetwork would take the first, which is somebody else's data as often as not. */
function onlyOne<Found>(found: readonly Found[], subject: string, groupOf: (each: Found) => Group): Found {
  const [first, second] = found;
  if (first === undefined) throw noResults(subject);
  if (second === undefined) return first;
  const places = found.map(groupOf).map(({ species, population }) => `${species}/${population}`);
  throw new Refusal(
    'conflict',
    `There is more than one ${subject}: in ${listed(places, 10)}. Add ?species= or ?group= to choose one, or give a dataset’s Id.`,
  );
}

/** Finds what GeneNetwork's flat names stand for, among the public records alone. */
@Injectable()
export class Directory {
  constructor(
    private readonly store: MainStore,
    private readonly promoted: DatasetService,
  ) {}

  allSpecies(): Promise<PublicSpecies[]> {
    return this.store.reader.query(
      `SELECT Id AS id, Name AS name, ScientificName AS scientificName, TaxonomyId AS taxonomyId FROM Species s
       WHERE s.ReceiptId IS NULL OR EXISTS (SELECT 1 FROM InbredSet p WHERE p.SpeciesId = s.Id AND ${PUBLIC_GROUP})
       ORDER BY s.Id`,
    );
  }

  async species(wanted: string): Promise<PublicSpecies> {
    const all = await this.allSpecies();
    const found =
      all.find(({ name }) => isCalled(wanted, name)) ??
      all.find(({ id, scientificName }) => isCalled(wanted, scientificName, String(id)));
    if (!found) throw noResults(`species ${quoted(wanted)}`);
    return found;
  }

  async groups({ species, group }: Scope = {}): Promise<Group[]> {
    const ofSpecies = species === undefined ? 'TRUE' : `s.Id = ${(await this.species(species)).id}`;
    const groups = await this.store.reader.query<Group[]>(
      `SELECT s.Id AS speciesId, s.Name AS species, p.Id AS id, p.Name AS population, p.FullName AS fullName,
         p.Code AS code, p.GeneticType AS geneticType, p.MappingMethod AS mappingMethod
       FROM InbredSet p JOIN Species s ON s.Id = p.SpeciesId WHERE ${ofSpecies} AND ${PUBLIC_GROUP} ORDER BY s.Id, p.Id`,
    );
    return groups.filter(({ population }) => isCalled(group, population));
  }

  async group(name: string, species?: string): Promise<Group> {
    return onlyOne(await this.groups({ species, group: name }), `group ${quoted(name)}`, (group) => group);
  }

  /** Oldest first. */
  async datasets(kind: NamedKind, groups: readonly Group[]): Promise<ListedDataset[]> {
    type Row = Omit<ListedDataset, 'kind' | 'group'> & { speciesId: number; populationId: number };
    const rows = await this.store.reader.query<Row[]>(
      `SELECT d.SpeciesId AS speciesId, d.PopulationId AS populationId, d.ReceiptId AS id, d.Name AS name, d.FullName AS title,
         (SELECT PromotedAt FROM Receipt WHERE SubmissionId = d.ReceiptId) AS promotedAt
       ${DATASETS[kind]} WHERE ${visibleWith('public', 'd.ReceiptId')} ORDER BY promotedAt, d.ReceiptId`,
    );
    const byKey = new Map(groups.map((group) => [`${group.speciesId}/${group.id}`, group]));
    return rows.flatMap(({ speciesId, populationId, ...dataset }) => {
      const group = byKey.get(`${speciesId}/${populationId}`);
      return group ? [{ ...dataset, kind, group }] : [];
    });
  }

  /** By name or, failing that, by id. */
  async namedDataset(kinds: readonly NamedKind[], wanted: string, scope: Scope): Promise<ListedDataset> {
    const groups = await this.groups(scope);
    const all = (await Promise.all(kinds.map((kind) => this.datasets(kind, groups)))).flat();
    const named = all.filter(({ name }) => isCalled(wanted, name));
    const found = named.length > 0 ? named : all.filter(({ id }) => String(id) === wanted);
    return onlyOne(found, `dataset ${quoted(wanted)}`, ({ group }) => group);
  }

  /** `BXD` and `BXDPublish` both stand for the group's phenotypes. */
  async dataset(wanted: string, scope: Scope): Promise<PublicDataset> {
    const groups = (await this.groups(scope)).filter(({ population }) =>
      isCalled(wanted, population, `${population}Publish`),
    );
    if (groups.length === 0) return this.namedDataset(['expression', 'genotypes'], wanted, scope);
    const group = onlyOne(groups, `dataset ${quoted(wanted)}`, (each) => each);
    return { kind: 'phenotypes', group, name: `${group.population}Publish` };
  }

  open({ kind, group, name }: PublicDataset): Promise<PromotedMatrix> {
    return kind === 'phenotypes'
      ? this.promoted.openPhenotypes(undefined, group)
      : this.promoted.open(undefined, kind, { ...group, dataset: name });
  }
}
