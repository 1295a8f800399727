import type { Example, Issue } from '../../checks/index.js';
import type { Staging } from '../../staging/index.js';

function isInGrid({ featureId, sampleId }: Example): boolean {
  return featureId !== undefined || sampleId !== undefined;
}

/** Below the submission's address: the cell in the grid or, for a fault of a file, how that file is read. */
export function linkToExample(example: Example, staging: Staging): string | undefined {
  const { featureId: feature, sampleId: sample, layer, field, file } = example;
  if (isInGrid(example)) {
    const query = new URLSearchParams();
    for (const [key, value] of Object.entries({ feature, sample, layer, field })) {
      if (value !== undefined) query.set(key, String(value));
    }
    return `/data?${query.toString()}`;
  }
  const wasFound = file !== undefined && staging.bundle().entries.some(({ name }) => name === file);
  return wasFound ? `/reading?${new URLSearchParams({ file }).toString()}` : undefined;
}

export function linkToRule({ rule, examples }: Issue): string | undefined {
  return examples.some(isInGrid) ? `/data?rule=${rule}` : undefined;
}
