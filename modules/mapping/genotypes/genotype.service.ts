import { Injectable } from '@nestjs/common';
import {
  type DatasetAddress,
  DatasetService,
  type NamedDataset,
  type PopulationAddress,
} from '../../catalog/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import type { Staging } from '../../staging/index.js';
import type { Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import { nameKey, quoted } from '../../words/index.js';
import type { Genotypes } from '../engine/genotypes.js';
import { promotedGenotypes, stagedGenotypes } from './called.js';
import { withFolderGenotypes } from './folder-genotypes.js';
import { type FolderSet, GenotypeFolder } from './genotype-folder.js';

/** Where a run's genotypes come from. `stamp` changes when they do, other than by a revision of the submission. */
export type GenotypeSource = { label: string; stamp: string } & (
  | { type: 'upload' }
  | { type: 'folder'; set: FolderSet }
  | { type: 'promoted'; address: DatasetAddress; confidential: boolean }
);

/** Finds the genotypes that go with a submission. */
@Injectable()
export class GenotypeService {
  constructor(
    private readonly settings: Settings,
    private readonly datasets: DatasetService,
  ) {}

  /** The upload's own, or else the admin's folder, or else a promoted dataset. A name that is given must be found. */
  async resolve(actor: Actor, { target }: Submission, staging: Staging): Promise<GenotypeSource> {
    if (staging.sources.files().some(({ role }) => role === 'geno')) {
      return { type: 'upload', label: 'the submission’s own genotypes', stamp: 'upload' };
    }
    const named = staging.bundle().study.genotypeSource;
    const source =
      (await this.inFolder(named ?? target.population)) ?? (await this.promoted(actor, target, named));
    if (source) return source;
    throw new Refusal(
      'conflict',
      named === undefined
        ? 'There are no genotypes to map with: the submission has none, and you can see none for its population. Check the population under its details, add a genotype file, or have a genotype dataset promoted.'
        : `The genotypes ${quoted(named)} are not in the submission, the server’s genotype folder, or the promoted data that you can see. Under “geno”, give a bare file name or a dataset’s identifier, such as mouse/BXD/BXDGeno.`,
    );
  }

  /** Results are as confidential as the genotypes that they came from, and are withdrawn with them. */
  async isVisible(actor: Actor, source: GenotypeSource): Promise<boolean> {
    if (source.type !== 'promoted') return true;
    return (await this.datasetsOf(actor, source.address)).some(
      (dataset) => stampOf(dataset) === source.stamp,
    );
  }

  async read<Result>(
    actor: Actor,
    source: GenotypeSource,
    { staging, scratch }: { staging: Staging; scratch: string },
    use: (genotypes: Genotypes) => Promise<Result>,
  ): Promise<Result> {
    switch (source.type) {
      case 'upload':
        return use(stagedGenotypes(staging));
      case 'folder':
        return withFolderGenotypes(source.set, { scratch, limits: this.settings.readingLimits }, use);
      case 'promoted': {
        const matrix = await this.datasets.open(actor, 'genotypes', source.address);
        return use(promotedGenotypes(matrix, await this.datasets.genotypeFacts(matrix.dataset)));
      }
    }
  }

  private async inFolder(name: string): Promise<GenotypeSource | undefined> {
    const path = this.settings.env.GREENROOM_GENOTYPE_DIR;
    const set = path === undefined ? undefined : await (await GenotypeFolder.open(path)).find(name);
    return set && { type: 'folder', set, label: `the server’s ${set.name}`, stamp: set.stamp };
  }

  private async promoted(
    actor: Actor,
    own: PopulationAddress,
    named: string | undefined,
  ): Promise<GenotypeSource | undefined> {
    const parts = named?.split('/').map((part) => part.replace(/%2[5f]/gi, decodeURIComponent)) ?? [];
    if (parts.length === 2 || parts.length > 3) return undefined;
    const [name, population = own.population, species = own.species] = parts.reverse();
    const visible = await this.datasetsOf(actor, { species, population });
    const called = (wanted: string): NamedDataset | undefined =>
      visible.find((each) => nameKey(each.name) === nameKey(wanted));
    const dataset =
      name === undefined
        ? (called(`${population}Geno`) ??
          visible.sort(
            (a, b) => Number(a.confidential) - Number(b.confidential) || b.promotedAt - a.promotedAt,
          )[0])
        : called(name);
    if (!dataset) return undefined;
    const address = { species, population, dataset: dataset.name };
    return {
      type: 'promoted',
      address,
      label: dataset.id,
      stamp: stampOf(dataset),
      confidential: dataset.confidential,
    };
  }

  /** A population that is only proposed has none. */
  private datasetsOf(actor: Actor, address: PopulationAddress): Promise<NamedDataset[]> {
    return this.datasets.list(actor, address, ['genotypes']).catch((error: unknown) => {
      if (error instanceof Refusal && error.reason === 'absent') return [];
      throw error;
    });
  }
}

function stampOf({ receiptId, promotedAt }: NamedDataset): string {
  return `promoted ${receiptId} ${promotedAt}`;
}
