import { searchText } from '../../catalog/index.js';
import { TEXT_LIMITS } from '../../checks/index.js';
import { nameKey } from '../../words/index.js';
import type { ClassicRow } from './classic-database.js';
import { findOrAdd } from './import-markers.js';
import { type ClassicTable, type ImportRun, originOf } from './import-run.js';
import type { Candidate, Placed } from './place-records.js';

/** Annotation that has no column of its own here. */
const OTHER_COLUMNS =
  `alias TargetId GenbankId UniGeneId OMIM RefSeq_TranscriptId ENSEMBLGeneId ProteinID UniProtID BlatSeq TargetSeq
  Probe_Target_Description Probe_set_target_region Probe_set_specificity Probe_set_BLAT_score Probe_set_Blat_Mb_start
  Probe_set_Blat_Mb_end Probe_set_strand`.split(/\s+/);

const PROBE_SETS: ClassicTable = {
  subject: 'probeSets',
  table: 'ProbeSet',
  columns: [
    'ChipId',
    'Name',
    'Symbol',
    'description',
    'Chr',
    'Mb',
    'GeneId',
    'Strand_Gene',
    'Strand_Probe',
    ...OTHER_COLUMNS,
  ],
};

function candidateOf(row: ClassicRow, assemblyId: number | null): Candidate {
  const [symbol, description] = [row.text('Symbol'), row.text('description')];
  const others = OTHER_COLUMNS.map((column) => [column.toLowerCase(), row.text(column)] as const).filter(
    ([, text]) => text !== null,
  );
  return {
    ...originOf(PROBE_SETS.table, row),
    details: {
      symbol,
      description,
      chr: row.text('Chr'),
      mb: row.number('Mb'),
      geneId: row.text('GeneId'),
      strandGene: row.text('Strand_Gene'),
      strandProbe: row.text('Strand_Probe'),
      otherFields: JSON.stringify(Object.fromEntries(others)),
    },
    derived: {
      assemblyId,
      symbolKey: symbol && nameKey(symbol),
      searchText: searchText(symbol ?? '', description ?? ''),
    },
  };
}

export async function importProbeSets(
  run: ImportRun,
  assemblies: ReadonlyMap<Placed | undefined, string>,
): Promise<void> {
  const link = { column: 'ChipId', noun: 'platform', table: 'GeneChip' };
  const limits = { description: TEXT_LIMITS.probeSet.description };
  for await (const [{ id: platformId, species }, rows] of run.byParent(PROBE_SETS, run.platforms, link)) {
    const assembly = assemblies.get(species);
    const shelf = { table: 'Assembly', parent: { speciesId: species.id } };
    const assemblyId =
      assembly === undefined
        ? null
        : await run.write(species.name, (destination) => findOrAdd(destination, shelf, assembly));
    await run.place(
      PROBE_SETS,
      species,
      rows.map((row) => candidateOf(row, assemblyId)),
      { under: { platformId }, limits },
    );
  }
}
