import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Bundle,
  DEFAULT_READING_LIMITS,
  type Kind,
  type ReadingLimits,
  type TableSource,
} from '../../formats/index.js';
import type { Cell } from '../cells.js';
import {
  AXES,
  type Layer,
  type Sample,
  type StagedFile,
  type StagedProblem,
  type StagedSettings,
} from '../model.js';
import { type MatrixRow, Staging } from '../staging.js';
import { loadBundle } from './load-bundle.js';

export type MadeTable = Partial<TableSource> & { text: string | Buffer };

export interface Loaded {
  rows: MatrixRow[];
  samples: Sample[];
  files: StagedFile[];
  problems: StagedProblem[];
  study: Bundle['study'];
  genotypeCodes?: StagedSettings['genotypeCodes'];
  /** `[feature, sample, cell]` for each cell that is not missing. */
  cells(layer?: Layer): [string, string, Cell][];
  /** `rule@line` for each problem that is more than a note. */
  faults: string[];
}

/** For specs: loads made-up tables, by default of phenotypes, and gives back all that was staged. */
export async function loadTables(
  tables: MadeTable[],
  {
    kind = 'phenotypes',
    limits,
    study = {},
  }: { kind?: Kind; limits?: Partial<ReadingLimits>; study?: Bundle['study'] } = {},
): Promise<Loaded> {
  const scratchDir = mkdtempSync(join(tmpdir(), 'greenroom-load-'));
  const staging = new Staging(':memory:', 'build');
  try {
    const sources = tables.map(({ text, role = 'pheno', ...source }, at): TableSource => {
      const path = join(scratchDir, String(at));
      writeFileSync(path, text);
      return {
        name: `${role}.csv`,
        path,
        role,
        format: 'delimited',
        transposed: false,
        commentChar: '#',
        missingCodes: ['NA'],
        options: {},
        ...source,
      };
    });
    const genotypeCodes = [
      { symbol: 'A', call: -1 },
      { symbol: 'AB', call: 0 },
      { symbol: 'B/B', call: 1 },
    ];
    const bundle = { entries: [], excerpts: [], tables: sources, study, genotypeCodes, problems: [] };
    await loadBundle(staging, bundle, { kind, limits: { ...DEFAULT_READING_LIMITS, ...limits }, scratchDir });
    const rows = AXES.flatMap((axis) => [...staging.rows(axis)]);
    const samples = staging.samples.all();
    const problems = staging.sources.problems();
    return {
      rows,
      samples,
      problems,
      files: staging.sources.files(),
      study: staging.bundle().study,
      genotypeCodes: staging.settings.get('genotypeCodes'),
      cells: (layer = 'value') =>
        rows.flatMap(({ feature, cells }) =>
          cells[layer]
            .filled()
            .map((id): [string, string, Cell] => [
              feature.name,
              samples[id]?.name ?? '',
              cells[layer].get(id),
            ]),
        ),
      faults: problems
        .filter(({ rule }) => rule !== 'file.assumed')
        .map(({ rule, line }) => (line ? `${rule}@${line}` : rule)),
    };
  } finally {
    staging.close();
    rmSync(scratchDir, { recursive: true });
  }
}
