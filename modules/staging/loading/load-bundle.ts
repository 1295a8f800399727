import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import {
  type Bundle,
  type Kind,
  PART_OF_ROLE,
  type ReadingLimits,
  type Role,
  Table,
  type TableSource,
} from '../../formats/index.js';
import { quoted } from '../../words/index.js';
import type { StagedFile } from '../model.js';
import type { Staging } from '../staging.js';
import type { FileLoad, Steps } from './file-load.js';
import { loadFields } from './load-fields.js';
import { loadValues } from './load-values.js';
import { ProblemLog } from './problem-log.js';
import { FeatureRosters, SampleRosters } from './rosters.js';

export interface LoadRequest {
  kind: Kind;
  limits: ReadingLimits;
  /** An existing folder for files that are removed again before the load ends. */
  scratchDir: string;
  progress?: (fraction: number) => void;
}

/** Data before metadata, so that ids follow the order of the data. */
const ORDER: readonly Role[] = [
  'pheno',
  'geno',
  'phenose',
  'phenonum',
  'founder_geno',
  'phenocovar',
  'gmap',
  'pmap',
  'covar',
];
const DATA_ROLES: readonly Role[] = ['pheno', 'geno', 'founder_geno'];
/** How long to work before letting timers and signals through, so that a job can be watched and cancelled. */
const PAUSE_EVERY_MS = 100;

function stagedFile(id: number, { source, layout, file, numberStyle }: Table): StagedFile {
  const layers = layout.download?.layers.map((layer, at) => [layer, layout.values.from + at] as const) ?? [];
  return {
    id,
    name: source.name,
    role: source.role,
    transposed: layout.expected.rows === 'features',
    headerLine: layout.headerLine,
    fieldColumns: [...layers, ...layout.fields].map(([field, column]) => [field, column + 1]),
    readAs: {
      separator: layout.dialect.separator,
      encoding: file.encoding,
      decimalMark: numberStyle.mark ?? '.',
      skipColumns: layout.nameColumn,
    },
    chosen: source.options,
    corner: layout.corner,
  };
}

class BundleLoader {
  private readonly problems: ProblemLog;
  private readonly features: FeatureRosters;
  private readonly samples = new SampleRosters();
  private readonly hasCells: boolean[] = [false];
  private readonly study: Bundle['study'];
  /** The codes that the genotype files were read with. A `.geno` file brings its own. */
  private readonly usedCodes = new Map<string, number>();
  private readonly downloads: { name: string; description: string }[] = [];

  constructor(
    private readonly staging: Staging,
    private readonly bundle: Bundle,
    private readonly request: LoadRequest,
  ) {
    this.problems = new ProblemLog(staging);
    this.features = new FeatureRosters(staging);
    this.study = { ...bundle.study };
  }

  *load(): Steps {
    const { bundle } = this;
    for (const problem of bundle.problems) this.problems.add(problem);
    for (const excerpt of bundle.excerpts) this.staging.sources.putExcerpt(excerpt);
    const sources = ORDER.flatMap((role) => bundle.tables.filter((source) => source.role === role));
    const sizes = sources.map((source) => statSync(source.path).size + 1);
    const total = sizes.reduce((sum, size) => sum + size, 0);
    let done = 0;
    for (const [at, source] of sources.entries()) {
      const size = sizes[at] ?? 0;
      for (const fraction of this.loadTable(source, at + 1)) yield (done + fraction * size) / total;
      done += size;
    }
    this.finish();
  }

  private *loadTable(source: TableSource, fileId: number): Steps {
    const { staging, study, problems, hasCells } = this;
    const { kind, limits, scratchDir } = this.request;
    const { role } = source;
    const context = {
      kind,
      limits,
      genotypeCodes: this.bundle.genotypeCodes,
      sexAttribute: study.sex?.attribute,
    };
    const table = Table.open(source, context, (problem) => problems.add(problem));
    if (!table) return;
    staging.sources.putFile(stagedFile(fileId, table));

    const { expected, geno, genotypeCodes, download, fields } = table.layout;
    if (geno?.crossType) study.crossType ??= geno.crossType;
    if (download?.description)
      this.downloads.push({ name: download.name, description: download.description });
    if (expected.cells === 'calls') this.useCodes(source, genotypeCodes);

    const part = PART_OF_ROLE[role];
    const load: FileLoad = {
      staging,
      table,
      kind,
      study,
      hasCells,
      features: this.features.forFile(fileId, part === 'genotypes' ? 'marker' : 'trait', {
        inData: DATA_ROLES.includes(role),
        described: expected.cells === 'fields' || (expected.rows === 'features' && fields.length > 0),
      }),
      samples: this.samples.forFile(fileId, part, role === 'founder_geno'),
      scratchPath: join(scratchDir, `columns-${fileId}.tmp`),
      report: (problem) => problems.add({ file: source.name, role, ...problem }),
    };
    yield* expected.cells === 'fields' ? loadFields(load) : loadValues(load);
  }

  /** A dataset keeps one meaning for each code, so a file with another would come out with its codes exchanged. */
  private useCodes({ name, role }: TableSource, codes: Bundle['genotypeCodes']): void {
    const clash = codes.find(({ symbol, call }) => (this.usedCodes.get(symbol) ?? call) !== call);
    if (clash) {
      const message = `The genotype code ${quoted(clash.symbol)} has another meaning here than in an earlier file. Make their @mat, @pat and @het agree.`;
      this.problems.add({ rule: 'metadata.conflict', file: name, role, value: clash.symbol, message });
    }
    for (const { symbol, call } of codes) if (!this.usedCodes.has(symbol)) this.usedCodes.set(symbol, call);
  }

  private finish(): void {
    const { staging, bundle, study } = this;
    // A download's own description gives way to that of a metadata file.
    for (const { name, description } of this.downloads) {
      const [feature] = staging.features.named('trait', name);
      if (!feature || feature.fields.has('description')) continue;
      staging.features.put({
        ...feature,
        described: true,
        fields: feature.fields.set('description', description),
      });
    }
    this.samples.save(staging);
    this.problems.finish();
    const used = [...this.usedCodes].map(([symbol, call]) => ({ symbol, call }));
    staging.settings.set('genotypeCodes', used.length > 0 ? used : bundle.genotypeCodes);
    staging.meta.set('bundle', {
      kind: this.request.kind,
      controlFile: bundle.controlFile,
      entries: bundle.entries,
      study,
    });
  }
}

/** Reads every table of a bundle into a fresh staging file. Faults in the files become problems, not errors. */
export async function loadBundle(staging: Staging, bundle: Bundle, request: LoadRequest): Promise<void> {
  const { db } = staging.connection;
  let pauseAt = 0;
  db.exec('SAVEPOINT load');
  try {
    for (const fraction of new BundleLoader(staging, bundle, request).load()) {
      if (performance.now() < pauseAt) continue;
      request.progress?.(fraction);
      await setImmediate();
      pauseAt = performance.now() + PAUSE_EVERY_MS;
    }
    db.exec('RELEASE load');
  } catch (error) {
    // A full disk has already rolled the transaction back.
    if (db.inTransaction) db.exec('ROLLBACK TO load; RELEASE load');
    throw error;
  }
  request.progress?.(1);
}
