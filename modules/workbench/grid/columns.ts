import { Pace } from '../../pace/index.js';
import { BATCH_ROWS, PART_OF_AXIS, referencesToSamples } from '../../staging/index.js';
import type { Column, Columns } from './grid-model.js';
import { revisionOf, type Sheet } from './sheet.js';

/** Fields that are shown even when no file has them. Those `beside` are also shown next to the matrix. */
const USUAL_FIELDS = {
  phenotype: { required: ['description', 'units'], optional: ['pubmedid'], beside: ['description', 'units'] },
  probeSet: {
    required: ['symbol', 'chr', 'mb', 'description', 'geneid', 'strand_gene', 'strand_probe'],
    optional: [],
    beside: ['symbol'],
  },
  marker: { required: [], optional: ['chr', 'cm', 'mb'], beside: ['chr', 'cm', 'mb'] },
  sample: { required: [], optional: ['aliases', 'symbol', 'sex'], beside: [] },
} satisfies Record<string, Record<string, string[]>>;

function usualFields({ of, kind }: Sheet): Record<'required' | 'optional' | 'beside', string[]> {
  if (of !== 'trait') return USUAL_FIELDS[of];
  return USUAL_FIELDS[kind === 'expression' ? 'probeSet' : 'phenotype'];
}

export function fieldsBeside(sheet: Sheet): string[] {
  return usualFields(sheet).beside;
}

/** A matrix only offers fields to filter by, and must open at once, so it looks at its first rows alone. */
async function fieldsInUse(sheet: Sheet): Promise<Set<string>> {
  const { of, staging, layer } = sheet;
  const fields = new Set<string>();
  const subjects =
    of === 'sample'
      ? staging.samples.all()
      : layer
        ? staging.features.page(of, 0, BATCH_ROWS)
        : staging.features.all(of);
  await new Pace().each<{ fields: Map<string, string> }>(subjects, (subject) => {
    for (const field of subject.fields.keys()) fields.add(field);
  });
  return fields;
}

function matrixColumns({ of, staging, key }: Sheet): Column[] {
  if (of === 'sample') return [];
  const samples = staging.samples.all();
  const references = referencesToSamples(samples);
  const summaries = [
    { key: 'summary:present', label: of === 'marker' ? 'Calls' : 'Values' },
    { key: 'summary:mean', label: 'Mean' },
    { key: 'summary:sd', label: 'SD' },
  ];
  return [
    // They summarise the values, and would be misread beside SE or N.
    ...summaries.slice(0, key === 'values' ? 3 : Number(key === 'genotypes')),
    ...samples
      .filter(({ parts }) => parts.includes(PART_OF_AXIS[of]))
      .map(({ id, name, founder }) => ({
        key: `sample:${id}`,
        label: (name || '(no name)') + (founder ? ' (founder)' : ''),
        sample: references.get(id),
      })),
  ];
}

export async function columnsOf(sheet: Sheet): Promise<Columns> {
  const { required, optional, beside } = usualFields(sheet);
  const fields = [...new Set([...required, ...optional, ...(await fieldsInUse(sheet))])];
  return {
    revision: revisionOf(sheet.staging),
    fields,
    columns: [
      { key: 'name', label: { trait: 'Trait', marker: 'Marker', sample: 'Sample' }[sheet.of] },
      ...(sheet.layer ? beside : fields).map((field) => ({
        key: `field:${field}`,
        label: field,
        required: required.includes(field),
      })),
      ...(sheet.layer ? matrixColumns(sheet) : []),
    ],
  };
}
