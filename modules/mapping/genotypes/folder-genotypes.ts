import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { openBundle, PART_OF_ROLE, type ReadingLimits } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { loadBundle, Staging } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import type { Genotypes } from '../engine/genotypes.js';
import { readBimbam } from './bimbam.js';
import { stagedGenotypes } from './called.js';
import type { FolderSet } from './genotype-folder.js';

/** R/qtl2 and `.geno` files go through the readers that uploads do, into a staging file under `scratch`. */
export async function withFolderGenotypes<Result>(
  { format, name, files }: FolderSet,
  { scratch, limits }: { scratch: string; limits: ReadingLimits },
  use: (genotypes: Genotypes) => Promise<Result>,
): Promise<Result> {
  if (format === 'bimbam') {
    const [dosages = '', markers = '', samples = ''] = files.map(({ path }) => path);
    return use(await readBimbam({ dosages, markers, samples }));
  }
  const request = { kind: 'genotypes', limits, scratchDir: join(scratch, 'unpacked') } as const;
  await mkdir(request.scratchDir);
  const bundle = await openBundle({ ...request, files, options: {} });
  const tables = bundle.tables.filter(({ role }) => PART_OF_ROLE[role] === 'genotypes');
  const staging = new Staging(join(scratch, 'genotypes.sqlite'), 'build');
  try {
    await loadBundle(staging, { ...bundle, tables }, request);
    const problems = staging.sources
      .problems()
      .filter(({ role }) => role === undefined || PART_OF_ROLE[role] === 'genotypes');
    const first = problems[0]?.message ?? '';
    const genotypes = stagedGenotypes(staging);
    if (genotypes.samples.length === 0) {
      throw new Refusal(
        'conflict',
        `No calls could be read from ${quoted(name)} in the server’s genotype folder. Tell an admin. ${first}`.trim(),
      );
    }
    const remark = `Reading ${quoted(name)} gave ${counted(problems.length, 'remark')}, which “greenroom check” lists. The first: ${first}`;
    return await use({ ...genotypes, notes: problems.length > 0 ? [remark] : [] });
  } finally {
    staging.close();
  }
}
