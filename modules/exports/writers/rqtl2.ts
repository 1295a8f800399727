import { type Role, TEXT_GUARD_KEY } from '../../formats/index.js';
import { LAYERS } from '../../staging/index.js';
import { cannotExport, type ExportFormat, type PreparedExport } from '../format.js';
import { KEPT_AS_TEXT, namesakesNote, type Note, readme, said, unreadNote } from '../notes.js';
import type { ExportSample, ExportSource } from '../source.js';
import { Survey } from '../survey.js';
import { fieldLines, fieldsOf, hasSamplesInRows, joined, type Lines, wideLines } from '../tables.js';
import { type ZipEntry, zipped } from '../zip.js';
import { type ControlPart, crossControl, crossInfoControl, sexControl } from './rqtl2-cross.js';

const MISSING = 'NA';
const ROLE_OF_LAYER = { value: 'pheno', se: 'phenose', n: 'phenonum' } as const;
const CROSS_INFO_FILE = 'cross_info.csv';
const ABOUT = [
  'control.json describes the tables. Text that starts with =, +, -, @ or #, and the text NA, has an apostrophe before it, so that spreadsheets and R leave it alone. Greenroom takes that off again if you upload this bundle.',
];

async function* labelled(survey: Survey): AsyncGenerator<ExportSample> {
  for await (const row of survey.features()) yield { name: survey.labelOf(row), fields: row.fields };
}

class BundlePlan {
  readonly control: Record<string, unknown> = {};
  readonly entries: ZipEntry[] = [];
  readonly notes: Note[] = [];

  addTraits(traits: Survey): void {
    if (traits.featureCount > 0) {
      for (const layer of LAYERS.filter((each) => each === 'value' || traits.layers.has(each))) {
        this.addTable(ROLE_OF_LAYER[layer], wideLines(traits, layer, { missing: MISSING }));
      }
      this.control.pheno_transposed = !hasSamplesInRows(traits);
    }
    if (traits.fields.size > 0 || traits.describedOnly > 0)
      this.addFields('phenocovar', traits, [...traits.fields.keys()]);
    this.notes.push(namesakesNote(traits));
  }

  addGenotypes(markers: Survey): void {
    const { symbols, ...cross } = crossControl(markers);
    this.addControl(cross);
    for (const [role, columns] of [
      ['geno', markers.samples],
      ['founder_geno', markers.founders],
    ] as const) {
      if (columns.length === 0 || markers.featureCount === 0) continue;
      this.addTable(role, wideLines(markers, 'value', { missing: MISSING, symbols }, columns));
      this.control[`${role}_transposed`] = true;
    }
    this.addMaps(markers);
  }

  addSamples(source: ExportSource, markers: Survey | undefined): void {
    const { samples } = source;
    let fields = fieldsOf(samples);
    if (markers) {
      const described = new Set(samples.map(({ name }) => name));
      const others = markers.samples.filter(({ name }) => !described.has(name));
      const everyone = [
        ...samples,
        ...others.map(({ name }) => ({ name, fields: new Map<string, string>() })),
      ];
      const { columns, ...crossInfo } = crossInfoControl(everyone, source.study, CROSS_INFO_FILE);
      this.addControl(sexControl(everyone));
      this.addControl(crossInfo);
      if (columns.length > 0)
        this.entries.push({
          name: CROSS_INFO_FILE,
          text: joined(fieldLines(samples, columns, MISSING), ','),
        });
      fields = fields.filter((field) => !columns.includes(field));
    }
    if (fields.length > 0 || (samples.length > 0 && source.kind === 'samples'))
      this.addTable('covar', fieldLines(samples, fields, MISSING));
  }

  /** R/qtl2 takes a map's first two columns, so the first map can carry the markers' other fields behind them. */
  private addMaps(markers: Survey): void {
    const { fields } = markers;
    const others = [...fields.keys()].filter((field) => !['chr', 'cm', 'mb'].includes(field));
    const hasGeneticMap = fields.has('cm') || (fields.size > 0 && !fields.has('mb'));
    if (hasGeneticMap) this.addFields('gmap', markers, ['chr', 'cm', ...others]);
    if (fields.has('mb')) this.addFields('pmap', markers, ['chr', 'mb', ...(hasGeneticMap ? [] : others)]);
    if (!fields.has('cm') && !fields.has('mb'))
      this.notes.push('The data has no marker positions, which R/qtl2 needs.');
  }

  private addFields(role: Role, survey: Survey, fields: readonly string[]): void {
    this.addTable(role, fieldLines(labelled(survey), fields, MISSING));
  }

  private addTable(role: Role, lines: Lines): void {
    this.entries.push({ name: (this.control[role] = `${role}.csv`), text: joined(lines, ',') });
  }

  private addControl({ control, notes }: ControlPart): void {
    Object.assign(this.control, control);
    this.notes.push(...notes);
  }
}

/** A ZIP for R/qtl2's `read_cross2`, which is also a bundle that uploads again to the same data. */
export async function rqtl2Bundle(source: ExportSource): Promise<PreparedExport> {
  const [traits, markers] = [await Survey.of(source, 'trait'), await Survey.of(source, 'marker')];
  const plan = new BundlePlan();
  if (markers) plan.addGenotypes(markers);
  if (traits) plan.addTraits(traits);
  plan.addSamples(source, markers);
  if (plan.entries.length === 0) throw cannotExport('There is no data to export.');

  const surveys = [traits, markers].filter((survey) => survey !== undefined);
  const unread = surveys
    .flatMap((survey) => Object.values(survey.unread))
    .reduce((sum, count) => sum + count, 0);
  const notes = said(
    unreadNote(unread, KEPT_AS_TEXT),
    !markers &&
      'R/qtl2’s read_cross2 needs genotypes, and there are none here. Its read_pheno and read_csv read the tables.',
    ...plan.notes,
  );
  const { title, description, date, authors, crossType } = source.study;
  const conventions = { sep: ',', 'na.strings': [MISSING], 'comment.char': '#', [TEXT_GUARD_KEY]: true };
  const control = {
    title,
    description,
    date,
    authors,
    crosstype: crossType,
    ...plan.control,
    ...conventions,
  };
  const entries = [
    { name: 'control.json', text: [`${JSON.stringify(control, null, 2)}\n`] },
    ...plan.entries,
    { name: 'README.txt', text: readme(source, ABOUT, notes) },
  ];
  const cellCount = surveys.reduce((sum, survey) => sum + survey.cellCount, 0);
  return { axes: surveys.map(({ axis }) => axis), notes, chunks: zipped(entries, cellCount) };
}

export const rqtl2: ExportFormat = {
  ending: '-rqtl2.zip',
  contentType: 'application/zip',
  binary: true,
  options: [],
  prepare: rqtl2Bundle,
};
