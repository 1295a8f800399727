import { type Role, type Row, UNREAD } from '../../formats/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { emptyCells, Vector } from '../cells.js';
import type { Layer } from '../model.js';
import type { FileLoad, Steps } from './file-load.js';
import { addFields } from './load-fields.js';
import type { Roster } from './rosters.js';
import { type Strip, Transposer } from './transposer.js';

const LAYER_OF_ROLE: Partial<Record<Role, Layer>> = { phenose: 'se', phenonum: 'n' };

type Locate = (position: number) => { line: number; column: number };

/** Writes the strips of one file, each a feature's cells for the file's samples, beside what is already staged. */
class StripWriter {
  private readonly numbers: Float64Array;

  constructor(
    private readonly load: FileLoad,
    private readonly sampleIds: readonly number[],
  ) {
    this.numbers = new Float64Array(sampleIds.reduce((most, id) => Math.max(most, id + 1), 0)).fill(NaN);
  }

  write(featureId: number, layer: Layer, strip: Strip, locate: Locate): void {
    const { staging, hasCells } = this.load;
    const { sampleIds, numbers } = this;
    const vector = new Vector(numbers);
    for (let at = 0; at < sampleIds.length; at++) {
      const sampleId = sampleIds[at] ?? 0;
      const number = strip.numbers[at] ?? NaN;
      numbers[sampleId] = number === UNREAD ? NaN : number;
      if (number === UNREAD) vector.unread.set(sampleId, strip.textAt(at));
    }
    const cells = hasCells[featureId] ? staging.cells.get(featureId) : emptyCells();
    if (cells[layer].numbers.length + cells[layer].unread.size === 0) cells[layer] = vector;
    else this.merge(featureId, cells[layer], vector, locate);
    staging.cells.put(featureId, cells);
    hasCells[featureId] = true;
  }

  private merge(featureId: number, staged: Vector, vector: Vector, locate: Locate): void {
    const { features, samples, report } = this.load;
    if (staged.numbers.length < this.numbers.length) {
      const longer = new Float64Array(this.numbers.length).fill(NaN);
      longer.set(staged.numbers);
      staged.numbers = longer;
    }
    this.sampleIds.forEach((sampleId, at) => {
      const [earlier, cell] = [staged.get(sampleId), vector.get(sampleId)];
      if (cell === null || cell === earlier) return;
      if (earlier === null) {
        staged.set(sampleId, cell);
        return;
      }
      const [kept, value] = [this.shown(earlier), this.shown(cell)];
      report({
        rule: 'metadata.conflict',
        ...locate(at),
        value,
        featureId,
        sampleId,
        message: `${quoted(features.nameOf(featureId))} of ${quoted(samples.nameOf(sampleId))} is ${quoted(value)} here, but ${quoted(kept)} in an earlier file, which was kept. Make the files agree.`,
      });
    });
  }

  private shown(cell: number | string): string {
    const { expected, genotypeCodes } = this.load.table.layout;
    return (
      (expected.cells === 'calls' ? genotypeCodes.find(({ call }) => call === cell)?.symbol : undefined) ??
      String(cell)
    );
  }
}

/** Enters each row's name and reads its cells. Those of a ragged row may have shifted, so none is taken. */
function* readStrips(load: FileLoad, roster: Roster): Generator<{ id: number; row: Row; strip: Strip }> {
  const { table, report } = load;
  const { cells, layout } = table;
  const { from, to } = layout.values;
  const numbers = new Float64Array(to - from);
  const corner = nameKey(layout.header[layout.nameColumn] ?? '');
  for (const row of table.rows()) {
    const name = table.nameOf(row);
    const id = roster.enter(name, row.line);
    const fault = table.faultOf(row);
    if (fault) {
      report({ ...fault, [roster.idKey]: id });
      numbers.fill(NaN);
    } else {
      for (let column = from; column < to; column++) numbers[column - from] = cells.read(row, column);
    }
    if (layout.headed && corner !== '' && nameKey(name) === corner) {
      const message = `This row starts with ${quoted(name)}, as the header does, so a second table may start here. Its values were read under the first table’s columns. Give each table a file of its own.`;
      report({ rule: 'file.header', line: row.line, message });
    }
    addFields(load, roster, id, row);
    yield { id, row, strip: { numbers, textAt: (at) => table.unreadText(row, from + at) } };
  }
}

function enterColumns({ table }: FileLoad, roster: Roster): number[] {
  const { header, values } = table.layout;
  return Array.from({ length: values.to - values.from }, (_, at) =>
    roster.enter(header[values.from + at] ?? '', values.from + at + 1),
  );
}

function* loadFeatureRows(load: FileLoad, layer: Layer): Steps {
  const { table } = load;
  const writer = new StripWriter(load, enterColumns(load, load.samples));
  for (const { id, row, strip } of readStrips(load, load.features)) {
    writer.write(id, layer, strip, (at) => ({ line: row.line, column: table.layout.values.from + at + 1 }));
    yield table.fractionRead;
  }
}

function* loadSampleRows(load: FileLoad, layer: Layer): Steps {
  const { table, features } = load;
  const { values, width, download } = table.layout;
  const columns = values.to - values.from;
  const featureIds = download
    ? [features.enter(download.name, values.from + 1)]
    : enterColumns(load, features);
  const [sampleIds, lines]: [number[], number[]] = [[], []];
  const transposer = new Transposer(load.scratchPath, columns, table.file.bytes / width);
  try {
    for (const { id, row, strip } of readStrips(load, load.samples)) {
      sampleIds.push(id);
      lines.push(row.line);
      transposer.addRow(strip);
      yield table.fractionRead / 2;
    }
    const writer = new StripWriter(load, sampleIds);
    let column = 0;
    const locate: Locate = (at) => ({ line: lines[at] ?? 0, column: values.from + column + 1 });
    for (const strip of transposer.columns()) {
      writer.write(featureIds[download ? 0 : column] ?? 0, download?.layers[column] ?? layer, strip, locate);
      yield 0.5 + ++column / columns / 2;
    }
  } finally {
    transposer.close();
  }
}

/** Loads a table of values, standard errors, counts or calls. */
export function loadValues(load: FileLoad): Steps {
  const { source, layout } = load.table;
  const layer = LAYER_OF_ROLE[source.role] ?? 'value';
  return layout.expected.rows === 'features' ? loadFeatureRows(load, layer) : loadSampleRows(load, layer);
}
