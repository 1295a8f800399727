import { orNull, type Sample, type Staging } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';
import type { PromotedRows } from './promoted-rows.js';
import { INHERITED_MATRIX, type Matrix } from './promoted-tables.js';

/** Null stands for no number: `promoted` for one that was added, and `found` for one that was deleted. */
export interface ChangedValue {
  table: string;
  feature: string;
  sample: string;
  promoted: number | null;
  found: number | null;
}

/** Compares the main database's numbers with the staged ones, cell by cell. */
export async function* changedValues(
  promoted: PromotedRows,
  staging: Staging,
  matrix: Matrix,
): AsyncGenerator<ChangedValue> {
  const members = new Map(promoted.members.map(({ id, name }) => [id, name]));
  const staged = new Map(staging.promotedSamples().map((sample) => [nameKey(sample.name), sample]));
  const founders = staging.samples.all().filter(({ founder }) => founder);
  const columns: Record<'StrainId' | 'FounderId', Map<number, Sample | undefined>> = {
    StrainId: new Map(promoted.members.map(({ id, name }) => [id, staged.get(nameKey(name))])),
    FounderId: new Map(founders.map((founder, at) => [at + 1, founder])),
  };

  for await (const { table, featureId, stagedFeatureId, numbers } of promoted.vectors(matrix)) {
    const vector = staging.cells.get(stagedFeatureId)[table.layer];
    for (const id of new Set([...columns[table.of].keys(), ...numbers.keys()])) {
      const sample = columns[table.of].get(id);
      const number = sample ? vector.number(sample.id) : NaN;
      const [was, found] = [orNull(number), numbers.get(id) ?? null];
      // An inherited trait also keeps the standard errors and sample sizes that its other heirs gave.
      if (was === found || (was === null && matrix === INHERITED_MATRIX && table.layer !== 'value')) continue;
      yield {
        table: table.name,
        feature: staging.features.get(stagedFeatureId)?.name ?? `id ${featureId}`,
        sample: sample?.name ?? (table.of === 'StrainId' ? members.get(id) : undefined) ?? `id ${id}`,
        promoted: was,
        found,
      };
    }
  }
}
