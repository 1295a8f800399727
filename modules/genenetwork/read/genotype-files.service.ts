import { Injectable } from '@nestjs/common';
import { bimbamGenotypes, type ExportSource, genoFile, rqtl2Bundle, Survey } from '../../exports/index.js';
import { PromotedSources } from '../../preview/index.js';
import { Refusal } from '../../refusal/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { Directory, type Group, type ListedDataset } from './directory.service.js';
import type { LimitQuery, Scope } from './read.dto.js';
import type { GnGenotypeFiles } from './records.dto.js';
import { type Download, noResults, splitExtension } from './reply.js';

const TEXT = 'text/plain; charset=utf-8';

async function bundle(source: ExportSource, name: string): Promise<Download> {
  return {
    fileName: `${name}_rqtl.zip`,
    contentType: 'application/zip',
    chunks: (await rqtl2Bundle(source)).chunks,
  };
}

@Injectable()
export class GenotypeFiles {
  constructor(
    private readonly directory: Directory,
    private readonly sources: PromotedSources,
  ) {}

  /** Each location, put after `genotypes/`, gives that file. */
  async view(name: string, { species }: Scope): Promise<GnGenotypeFiles> {
    const group = await this.directory.group(name, species);
    const datasets = await this.datasetsOf(group);
    return {
      genofile: datasets.map((dataset, at) => ({
        location: `${at === 0 ? group.population : dataset.name}.geno`,
        title: dataset.title ?? dataset.name,
      })),
    };
  }

  /** Without a format, the file's extension says which. */
  async file(file: string, query: LimitQuery, format?: string): Promise<Download> {
    const [name, extension = 'geno'] = splitExtension(file, ['geno', 'csv', 'bimbam', 'zip']);
    const dataset = await this.find(name, query);
    const source = await this.sources.dataset(undefined, 'genotypes', {
      ...dataset.group,
      dataset: dataset.name,
    });
    const chosen = format ?? (extension === 'zip' ? 'rqtl2' : extension);
    const text = { fileName: `${name}.${chosen}`, contentType: TEXT };
    switch (chosen) {
      // GeneNetwork's .csv is tab-separated too.
      case 'geno':
      case 'csv':
        return { ...text, chunks: (await genoFile(source, { mostMarkers: query.limit_to })).chunks };
      case 'bimbam': {
        const markers = await Survey.of(source, 'marker');
        if (!markers) throw noResults(`markers in ${quoted(name)}`);
        return { ...text, chunks: bimbamGenotypes(markers, { maternal: 1, mostMarkers: query.limit_to }) };
      }
      case 'rqtl2':
        return bundle(source, name);
      default:
        throw new Refusal(
          'malformed',
          `There is no format ${quoted(chosen)}. Ask for geno, csv, bimbam or rqtl2.`,
        );
    }
  }

  async withTraits(name: string, file: string, scope: Scope): Promise<Download> {
    const { group, name: genotypes } = await this.find(name, scope);
    const [wanted] = splitExtension(file, ['zip']);
    const { kind, name: dataset } = await this.directory.dataset(wanted, {
      species: group.species,
      group: group.population,
    });
    if (kind === 'genotypes') throw noResults(`phenotypes or expression called ${quoted(wanted)}`);
    const source = await (kind === 'phenotypes'
      ? this.sources.phenotypes(undefined, group, genotypes)
      : this.sources.dataset(undefined, kind, { ...group, dataset }, genotypes));
    return bundle(source, name);
  }

  /** A group stands for its default dataset. */
  private async find(name: string, scope: Scope): Promise<ListedDataset> {
    const isGroup = (await this.directory.groups(scope)).some(
      ({ population }) => nameKey(population) === nameKey(name),
    );
    if (!isGroup) return this.directory.namedDataset(['genotypes'], name, scope);
    return (await this.datasetsOf(await this.directory.group(name, scope.species)))[0];
  }

  /** The default comes first: the one that GeneNetwork would call `BXDGeno`, or else the newest. */
  private async datasetsOf(group: Group): Promise<[ListedDataset, ...ListedDataset[]]> {
    const datasets = await this.directory.datasets('genotypes', [group]);
    const first =
      datasets.find(({ name }) => nameKey(name) === nameKey(`${group.population}Geno`)) ?? datasets.at(-1);
    if (!first) throw noResults(`genotypes of ${quoted(group.population)}`);
    return [first, ...datasets.filter((dataset) => dataset !== first)];
  }
}
