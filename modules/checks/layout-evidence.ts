import type { Role } from '../formats/index.js';
import { type Axis, type Feature, groupByName, type Sample, type StagedFile } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { CheckContext } from './check-context.js';
import { membersMatching } from './sample-match.js';

/** So many names from each edge of a table are looked up, whatever its size. */
const NAMES_PROBED = 50;

/** The files that hold one matrix between them. The first role is that of the main file. */
export const MATRIX_ROLES: Record<Axis, readonly Role[]> = {
  trait: ['pheno', 'phenose', 'phenonum'],
  marker: ['geno', 'founder_geno'],
};

/** Tells whether a name is known, from elsewhere, as that of a sample or of a feature. */
export type Witness = Record<'samples' | 'features', (name: string) => boolean>;

function samplesByName({ samples }: CheckContext): Map<string, Sample[]> {
  return groupByName(samples);
}

function isIn({ places }: Feature | Sample, files: readonly StagedFile[]): boolean {
  return places.some(([fileId]) => files.some(({ id }) => id === fileId));
}

export function witnessOfFiles(files: readonly StagedFile[], axis: Axis, context: CheckContext): Witness {
  return {
    samples: (name) =>
      context
        .once(samplesByName)
        .get(nameKey(name))
        ?.some((sample) => isIn(sample, files)) ?? false,
    features: (name) =>
      files.length > 0 && context.staging.features.named(axis, name).some((feature) => isIn(feature, files)),
  };
}

/** The catalog, together with those files. */
export function witnessWithCatalog(files: readonly StagedFile[], axis: Axis, context: CheckContext): Witness {
  const inFiles = witnessOfFiles(files, axis, context);
  return {
    samples: (name) => membersMatching(name, context).length > 0 || inFiles.samples(name),
    features: (name) => inFiles.features(name) || context.known(axis, name).length > 0,
  };
}

/** The first samples and features that a file gave, under the names that they have now. */
export function edgesOf(
  file: StagedFile,
  axis: Axis,
  context: CheckContext,
): Record<keyof Witness, string[]> {
  const { features } = context.staging;
  const shown = file.transposed
    ? file.corner.slice(1).map(([name = '']) => name)
    : (file.corner[0]?.slice(1) ?? []);
  const start = shown
    .flatMap((name) => (name === '' ? [] : features.named(axis, name)))
    .find((feature) => isIn(feature, [file]));
  const following = start
    ? Array.from({ length: NAMES_PROBED }, (_, at) => features.get(start.id + at) ?? []).flat()
    : [];
  const names = (subjects: readonly (Feature | Sample)[]): string[] =>
    subjects
      .filter((subject) => subject.name !== '' && isIn(subject, [file]))
      .slice(0, NAMES_PROBED)
      .map(({ name }) => name);
  return { samples: names(context.samples), features: names(following) };
}
