import { CALLS, type GenotypeCodes, MULTI_ALLELE_CALL_BASE } from '../../formats/index.js';
import { type Actor, curates, pager } from '../../web/index.js';
import { explainCrossType } from '../cross-type-words.js';
import { traitFigures } from '../figures/index.js';
import type { PopulationAddress } from '../locate.js';
import { dataPath } from '../traits/identifier.js';
import type { Paging } from '../traits/phenotype-query.js';
import type { AttributeTable } from './attribute.service.js';
import type { NamedDataset } from './dataset.js';
import { FEATURE_WORDS, type FeatureDetail } from './dataset.service.js';
import type { GenotypeFacts } from './genotype-facts.js';
import type { FeaturePage, PromotedMatrix } from './promoted-matrix.js';

const SAMPLES_ON_A_PAGE = 100;

const LABELS = new Map(
  Object.entries({
    assembly: 'Assembly',
    crossType: 'Cross type',
    platform: 'Platform',
    tissue: 'Tissue',
    study: 'Study',
    normalisation: 'Normalisation',
    scale: 'Scale',
    symbol: 'Gene symbol',
    description: 'Description',
    chr: 'Chromosome',
    cm: 'cM',
    mb: 'Mb',
    geneid: 'Entrez gene id',
    strand_gene: 'Gene strand',
    strand_probe: 'Probe strand',
    sequence: 'Sequence',
    source: 'Source',
  }),
);

function facts(fields: Record<string, string | null>): { label: string; value: string }[] {
  return Object.entries(fields).flatMap(([field, value]) =>
    value === null
      ? []
      : { label: LABELS.get(field) ?? field, value: field === 'crossType' ? explainCrossType(value) : value },
  );
}

function meaningOf(call: number): string {
  const name = Object.entries(CALLS).find(([, number]) => number === call)?.[0];
  return name?.replace('-', ' ') ?? `genotype ${call - MULTI_ALLELE_CALL_BASE}`;
}

function callView(call: number, codes: GenotypeCodes): object {
  const symbols = codes.filter((code) => code.call === call).map(({ symbol }) => symbol);
  return { symbol: symbols.join(' or '), meaning: meaningOf(call) };
}

function placeView({ species, population }: PopulationAddress): object {
  return { species, population, populationPath: dataPath(species, population) };
}

function frame(actor: Actor, address: PopulationAddress, dataset: NamedDataset): object {
  return {
    ...placeView(address),
    dataset,
    word: FEATURE_WORDS[dataset.kind],
    isGenotypes: dataset.kind === 'genotypes',
    seesSubmission: curates(actor) || actor.id === dataset.ownerId,
  };
}

export function datasetView(
  actor: Actor,
  address: PopulationAddress,
  { dataset, founders }: PromotedMatrix<NamedDataset>,
  {
    features,
    previous,
    next,
    search,
    genotypes,
  }: FeaturePage & { search: string; genotypes?: GenotypeFacts },
): object {
  const link = (paging?: Paging): string | undefined => {
    const edge = paging?.after === undefined ? `before=${paging?.before}` : `after=${paging.after}`;
    return paging && `${dataset.path}?${edge}${search === '' ? '' : `&q=${encodeURIComponent(search)}`}`;
  };
  return {
    title: dataset.name,
    ...frame(actor, address, dataset),
    facts: facts(dataset.details),
    alleles: genotypes?.alleles,
    codes: genotypes?.codes.map(({ symbol, call }) => ({ symbol, call, meaning: meaningOf(call) })),
    founders: founders.map(({ name }) => name),
    search,
    features,
    pages: { previous: link(previous), next: link(next) },
  };
}

export function featureView(
  actor: Actor,
  address: PopulationAddress,
  { matrix, row, genotypes }: FeatureDetail,
  page: number,
): object {
  const { feature } = row;
  const present = (number = NaN): number | undefined => (Number.isNaN(number) ? undefined : number);
  const linkToPage = (to: number): string => `${feature.path}?page=${to}`;
  const about = {
    title: `${feature.name} in ${matrix.dataset.name}`,
    ...frame(actor, address, matrix.dataset),
    feature,
    facts: facts(feature.fields),
  };
  if (!genotypes) {
    const observations = matrix.samples.map(({ name }, at) => ({
      id: at,
      sample: name,
      value: present(row.value[at]) ?? null,
      se: present(row.se[at]),
      n: present(row.n[at]),
    }));
    return { ...about, scripts: ['plots'], figures: traitFigures({ observations, linkToPage }, page) };
  }
  const call = (number = NaN): object | undefined =>
    Number.isNaN(number) ? undefined : callView(number, genotypes.codes);
  const pages = pager({ page, size: SAMPLES_ON_A_PAGE, total: matrix.samples.length }, linkToPage);
  return {
    ...about,
    positions: genotypes.positions,
    founders: matrix.founders.map(({ name }, at) => ({ name, call: call(row.founders[at]) })),
    values: matrix.samples.slice(pages.offset, pages.to).map(({ name }, shown) => {
      const value = row.value[pages.offset + shown];
      return { name, value: present(value), call: call(value) };
    }),
    pages,
  };
}

export function attributesPath({ species, population }: PopulationAddress): string {
  return `${dataPath(species, population)}/attributes`;
}

export function attributesView(
  address: PopulationAddress,
  { attributes, samples }: AttributeTable,
  page: number,
): object {
  const pages = pager(
    { page, size: SAMPLES_ON_A_PAGE, total: samples.length },
    (to) => `${attributesPath(address)}?page=${to}`,
  );
  return {
    title: `${address.population} sample attributes`,
    ...placeView(address),
    exportPath: `/api/v1/species/${encodeURIComponent(address.species)}/populations/${encodeURIComponent(address.population)}/attributes/export`,
    attributes,
    samples: samples.slice(pages.offset, pages.to),
    pages,
  };
}
