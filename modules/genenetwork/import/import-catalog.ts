import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LONGEST_CATALOG_NAME } from '../../catalog/index.js';
import { Refusal } from '../../refusal/index.js';
import type { Settings } from '../../settings/index.js';
import { listed, nameKey, quoted } from '../../words/index.js';
import { ClassicDatabase } from './classic-database.js';
import { catalogWriter, Rehearsal } from './destination.js';
import { importMarkers } from './import-markers.js';
import { importProbeSets } from './import-probe-sets.js';
import {
  classicSpeciesIds,
  importPlatforms,
  importPopulations,
  importSpecies,
  importTissues,
} from './import-records.js';
import { ImportRun } from './import-run.js';
import { importMemberships, importSamples } from './import-samples.js';
import { openCatalog } from './open-catalog.js';
import { type ImportCounts, type ImportListener, Report } from './report.js';

const TABLES = ['InbredSet', 'Strain', 'StrainXRef', 'GeneChip', 'Tissue', 'ProbeFreeze', 'Geno', 'ProbeSet'];

export interface ImportRequest {
  url: string;
  /** For a URL that has none. */
  password?: string;
  dryRun: boolean;
  /** Each is `SPECIES=NAME`: the assembly that the species' `Mb` columns are on. */
  assemblies: readonly string[];
}

/** By classic species id. */
function chosenAssemblies(
  choices: readonly string[],
  speciesIds: ReadonlyMap<string, number>,
): Map<number, string> {
  const assemblies = new Map<number, string>();
  for (const choice of choices) {
    const [, species, name] = /^([^=:]+)=\s*(\S.*?)\s*$/.exec(choice) ?? [];
    if (species === undefined || name === undefined || name.length > LONGEST_CATALOG_NAME) {
      throw new Refusal(
        'malformed',
        'Give --assembly a species and the name of its assembly, as in mouse=GRCm38.',
      );
    }
    const id = speciesIds.get(nameKey(species));
    if (id === undefined) {
      const known = listed([...speciesIds.keys()].filter(Boolean).sort(), 30);
      throw new Refusal(
        'malformed',
        `--assembly names the species ${quoted(species)}, which the classic database lacks. It has ${known}.`,
      );
    }
    if (assemblies.has(id))
      throw new Refusal(
        'malformed',
        `--assembly names the species ${quoted(species)} twice. Give it one assembly.`,
      );
    assemblies.set(id, name);
  }
  return assemblies;
}

async function importAll(run: ImportRun, request: ImportRequest): Promise<ImportCounts> {
  const chosen = chosenAssemblies(request.assemblies, await classicSpeciesIds(run));
  for (const table of TABLES.filter((each) => !run.classic.has(each))) {
    await run.report.noteOnTable(
      table,
      'The table is missing, or this account may not read it, so it is taken as empty.',
    );
  }
  for (const step of [
    importSpecies,
    importPopulations,
    importSamples,
    importMemberships,
    importPlatforms,
    importTissues,
  ])
    await step(run);
  const assemblies = new Map(Array.from(chosen, ([classicId, name]) => [run.species.get(classicId), name]));
  await importMarkers(run, assemblies);
  await importProbeSets(run, assemblies);
  return run.report.counts;
}

/** Each batch commits by itself and finds what is there already, so an import can be stopped and run again. */
export async function importCatalog(
  settings: Settings,
  request: ImportRequest,
  listener: ImportListener,
): Promise<ImportCounts> {
  const classic = await ClassicDatabase.open(request.url, request.password);
  const cleanUps: (() => unknown)[] = [(): void => classic.close()];
  try {
    const scratchDir = request.dryRun ? await mkdtemp(join(tmpdir(), 'greenroom-import-')) : undefined;
    if (scratchDir !== undefined) cleanUps.unshift(() => rm(scratchDir, { recursive: true, force: true }));
    const store = await openCatalog(settings, scratchDir);
    const rehearsal = request.dryRun ? new Rehearsal(store.reader) : undefined;
    cleanUps.unshift(
      () => rehearsal?.close(),
      () => store.onApplicationShutdown(),
    );
    const run = new ImportRun(
      classic,
      store.reader,
      rehearsal?.writer ?? catalogWriter(store),
      new Report(listener),
    );
    return await importAll(run, request);
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
