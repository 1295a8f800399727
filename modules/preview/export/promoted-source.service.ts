import { Injectable } from '@nestjs/common';
import {
  AttributeService,
  type DatasetAddress,
  DatasetService,
  listMembers,
  locatePopulation,
  type NamedKind,
  PhenotypeService,
  type PopulationAddress,
  type PromotedMatrix,
} from '../../catalog/index.js';
import { MainStore } from '../../database/index.js';
import type { ExportMatrix, ExportSample, ExportSource, TidyRow } from '../../exports/index.js';
import { Vector } from '../../staging/index.js';
import type { Actor } from '../../web/index.js';

/** Founders follow the samples in a vector. */
function exportMatrix(matrix: PromotedMatrix): ExportMatrix {
  const { samples, founders, dataset } = matrix;
  // The phenotypes' matrix has the whole population, of which few may have values.
  const listed = dataset.kind !== 'phenotypes';
  return {
    samples: samples.map((sample, at) => ({ ...sample, at, listed })),
    founders: founders.map((founder, at) => ({ ...founder, at: samples.length + at, listed })),
    async *rows() {
      for await (const { feature, value, se, n, founders: calls } of matrix.rows()) {
        const values = calls.length === 0 ? value : Float64Array.from([...value, ...calls]);
        const cells = { value: new Vector(values), se: new Vector(se), n: new Vector(n) };
        yield {
          name: feature.name,
          id: feature.id,
          fields: new Map(Object.entries(feature.fields)),
          inData: true,
          cells,
        };
      }
    },
    tidyRows: () => matrix.tidyRows(),
  };
}

/** Promoted data for the writers. It holds only what the actor may see, and without an actor only what is public. */
@Injectable()
export class PromotedSources {
  constructor(
    private readonly store: MainStore,
    private readonly datasets: DatasetService,
    private readonly phenotypeService: PhenotypeService,
    private readonly attributes: AttributeService,
  ) {}

  async samples(actor: Actor | undefined, address: PopulationAddress): Promise<ExportSource> {
    const { reader } = this.store;
    const { population } = await locatePopulation(reader, address);
    const { attributes, samples: rows } = await this.attributes.table(actor, address);
    const valuesOf = new Map(rows.map(({ name, values }) => [name, values]));
    const samples = (await listMembers(reader, population)).map(({ name, symbol, aliases }): ExportSample => {
      const values = [...(valuesOf.get(name) ?? attributes.map(() => null)), symbol, aliases.join('; ')];
      const fields = [...attributes, 'symbol', 'aliases'].map(
        (field, at) => [field, values[at] ?? ''] as const,
      );
      return { name, fields: new Map(fields.filter(([, text]) => text !== '')) };
    });
    const { name } = population;
    return {
      name: `${name}-samples`,
      kind: 'samples',
      promoted: true,
      population: name,
      study: {},
      codes: [],
      samples,
      matrices: {},
    };
  }

  async phenotypes(
    actor: Actor | undefined,
    address: PopulationAddress,
    genotypes?: string,
  ): Promise<ExportSource> {
    const trait: ExportMatrix = {
      ...exportMatrix(await this.datasets.openPhenotypes(actor, address)),
      tidyRows: () => this.phenotypeValues(actor, address),
    };
    const source = await this.samples(actor, address);
    const name = `${address.population}-phenotypes`;
    return this.completed(
      { ...source, name, kind: 'phenotypes', matrices: { trait } },
      actor,
      address,
      genotypes,
    );
  }

  async dataset(
    actor: Actor | undefined,
    kind: NamedKind,
    address: DatasetAddress,
    genotypes?: string,
  ): Promise<ExportSource> {
    const matrix = await this.datasets.open(actor, kind, address);
    const { name, title } = matrix.dataset;
    const source = {
      ...(await this.samples(actor, address)),
      name,
      kind,
      study: { title: title ?? undefined },
    };
    if (kind === 'genotypes') return this.completed(source, actor, address, name);
    return this.completed(
      { ...source, matrices: { trait: exportMatrix(matrix) } },
      actor,
      address,
      genotypes,
    );
  }

  /** Adds the genotypes, and keeps the attributes of the samples that the matrices have. */
  private async completed(
    given: ExportSource,
    actor: Actor | undefined,
    address: PopulationAddress,
    genotypes?: string,
  ): Promise<ExportSource> {
    let source = given;
    if (genotypes !== undefined) {
      const matrix = await this.datasets.open(actor, 'genotypes', { ...address, dataset: genotypes });
      const { codes, ...study } = await this.datasets.genotypeFacts(matrix.dataset);
      source = {
        ...source,
        codes,
        study: { ...source.study, ...study },
        matrices: { ...source.matrices, marker: exportMatrix(matrix) },
      };
    }
    const names = new Set(
      Object.values(source.matrices).flatMap(({ samples }) => samples.map(({ name }) => name)),
    );
    return {
      ...source,
      samples: source.samples.filter(({ name, fields }) => fields.size > 0 && names.has(name)),
    };
  }

  /** Phenotypes are sparse, so this is much quicker than filling their vectors. */
  private async *phenotypeValues(
    actor: Actor | undefined,
    address: PopulationAddress,
  ): AsyncGenerator<TidyRow[]> {
    yield* await this.phenotypeService.tidyRows(actor, address);
  }
}
