import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { CALLS, parseNumber } from '../../formats/index.js';
import { AXES, LAYERS, orNull } from '../../staging/index.js';
import { cannotExport, type ExportFormat } from '../format.js';
import { originOf, said, unreadNote } from '../notes.js';
import type { ExportColumn, ExportSource } from '../source.js';
import { Survey } from '../survey.js';
import { fieldsOf } from '../tables.js';
import { type SqlColumn, SqliteFile } from './sqlite-file.js';
import type { SqlCell } from './sqlite.thread.js';

/** SQLite allows 2,000 columns, and some are ours. */
const MOST_FIELDS = 1990;
const POSITIONS = ['cm', 'mb'];

const texts = (...names: string[]): SqlColumn[] => names.map((name) => [name, 'TEXT']);

async function* featureRows(survey: Survey, fields: readonly string[]): AsyncGenerator<SqlCell[][]> {
  let number = 0;
  for await (const row of survey.features()) {
    const cells = fields.map((field) => {
      const text = row.fields.get(field) ?? null;
      return (text !== null && POSITIONS.includes(field) ? parseNumber(text) : undefined) ?? text;
    });
    yield [[++number, row.name, ...(survey.source.promoted ? [row.id ?? null] : []), ...cells]];
  }
}

async function* cellRows(survey: Survey, columns: readonly ExportColumn[]): AsyncGenerator<SqlCell[][]> {
  let key = 0;
  for await (const { name, cells } of survey.features()) {
    key++;
    const rows: SqlCell[][] = [];
    for (const { name: sample, at } of columns) {
      const [value, se, n] = [
        orNull(cells.value.number(at)),
        orNull(cells.se.number(at)),
        orNull(cells.n.number(at)),
      ];
      if (value === null && se === null && n === null) continue;
      rows.push(survey.axis === 'trait' ? [key, name, sample, value, se, n] : [key, name, sample, value]);
    }
    yield rows;
  }
}

async function* unreadRows(surveys: readonly Survey[]): AsyncGenerator<SqlCell[][]> {
  for (const survey of surveys) {
    const names = new Map([...survey.samples, ...survey.founders].map(({ at, name }) => [at, name]));
    let number = 0;
    for await (const { name, cells } of survey.features()) {
      number++;
      yield LAYERS.flatMap((layer) =>
        [...cells[layer].unread].map(([at, text]) => [
          survey.axis,
          number,
          name,
          names.get(at) ?? null,
          layer,
          text,
        ]),
      );
    }
  }
}

async function addMatrix(file: SqliteFile, survey: Survey): Promise<void> {
  const { axis, source, samples, founders } = survey;
  const fields = [...survey.fields.keys()];
  const described = fields.map((field): SqlColumn => [field, POSITIONS.includes(field) ? 'REAL' : 'TEXT']);
  const names = source.promoted ? texts(axis, 'id') : texts(axis);
  await file.addTable(
    `${axis}s`,
    [[`${axis}_key`, 'INTEGER PRIMARY KEY'], ...names, ...described],
    featureRows(survey, fields),
  );

  const leading: SqlColumn[] = [[`${axis}_key`, 'INTEGER'], ...texts(axis)];
  if (axis === 'trait') {
    const layers = LAYERS.map((layer): SqlColumn => [layer, 'REAL']);
    await file.addTable(
      'trait_values',
      [...leading, ...texts('sample'), ...layers],
      cellRows(survey, samples),
    );
    return;
  }
  await file.addTable(
    'calls',
    [...leading, ...texts('sample'), ['call', 'INTEGER']],
    cellRows(survey, samples),
  );
  if (founders.length > 0)
    await file.addTable(
      'founder_calls',
      [...leading, ...texts('founder'), ['call', 'INTEGER']],
      cellRows(survey, founders),
    );
  const meanings = new Map<number, string>(Object.entries(CALLS).map(([meaning, call]) => [call, meaning]));
  const codes = source.codes.map(({ call, symbol }) => [call, symbol, meanings.get(call) ?? null]);
  await file.addTable('codes', [['call', 'INTEGER'], ...texts('symbol', 'meaning')], [codes]);
}

async function addSamples(
  file: SqliteFile,
  { samples }: ExportSource,
  surveys: readonly Survey[],
): Promise<void> {
  const fields = fieldsOf(samples);
  const others = new Set(surveys.flatMap((survey) => survey.samples.map(({ name }) => name)));
  for (const { name } of samples) others.delete(name);
  await file.addTable('samples', texts('sample', ...fields), [
    samples.map((sample) => [sample.name, ...fields.map((field) => sample.fields.get(field) ?? null)]),
    [...others].map((name) => [name, ...fields.map(() => null)]),
  ]);
}

function aboutRows(source: ExportSource, notes: readonly string[]): SqlCell[][] {
  const { kind, population, study } = source;
  const facts = Object.entries<unknown>({ origin: originOf(source), kind, population, ...study }).filter(
    ([, value]) => value !== undefined,
  );
  return [
    ...facts.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]),
    ...notes.map((note) => ['note', note]),
  ];
}

const unreadIn = ({ unread }: Survey): number => unread.value + unread.se + unread.n;

async function* build(
  path: string,
  source: ExportSource,
  surveys: readonly Survey[],
  notes: readonly string[],
): AsyncGenerator<Uint8Array> {
  const file = new SqliteFile(path);
  try {
    await file.addTable('about', texts('key', 'value'), [aboutRows(source, notes)]);
    await addSamples(file, source, surveys);
    for (const survey of surveys) await addMatrix(file, survey);
    const faulty = surveys.filter((survey) => unreadIn(survey) > 0);
    const columns: SqlColumn[] = [
      ...texts('axis'),
      ['key', 'INTEGER'],
      ...texts('name', 'sample', 'layer', 'text'),
    ];
    if (faulty.length > 0) await file.addTable('unread_cells', columns, unreadRows(faulty));
    await file.commit();
  } finally {
    await file.close();
  }
  yield* createReadStream(path);
}

export const sqlite: ExportFormat = {
  ending: '.sqlite',
  contentType: 'application/vnd.sqlite3',
  binary: true,
  options: [],

  async prepare(source, { scratchDir }) {
    const surveys = (await Promise.all(AXES.map((axis) => Survey.of(source, axis)))).filter(
      (survey) => survey !== undefined,
    );
    if (
      Math.max(fieldsOf(source.samples).length, ...surveys.map(({ fields }) => fields.size)) > MOST_FIELDS
    ) {
      throw cannotExport(
        'The metadata has more columns than an SQLite table can hold. Export the data as rqtl2.',
      );
    }
    const notes = said(
      unreadNote(
        surveys.reduce((sum, survey) => sum + unreadIn(survey), 0),
        'in the table unread_cells',
      ),
    );
    return {
      axes: surveys.map(({ axis }) => axis),
      notes,
      chunks: build(join(scratchDir, 'export.sqlite'), source, surveys, notes),
    };
  },
};
