import { totals } from '../../checks/index.js';
import { parseNumber } from '../../formats/index.js';
import {
  type Axis,
  type Cell,
  type Feature,
  FEATURE_COLUMNS,
  featureOfRow,
  type FeatureRow,
  type Layer,
  PART_OF_AXIS,
  type Staging,
} from '../../staging/index.js';
import { type Pager, pager } from '../../web/index.js';
import { nameKey } from '../../words/index.js';
import type { TableQuery } from './page.dto.js';

const ROWS = 50;
const COLUMNS = 12;
const MATCHING = 'FROM feature WHERE axis = ? AND instr(name_key, ?) > 0';

type Choice = Pick<TableQuery, 'of' | 'layer' | 'q' | 'page' | 'across'>;
type LinkTo = (choice: Choice) => string;

function featurePage(
  { connection }: Staging,
  axis: Axis,
  { q = '', page = 1 }: Choice,
  linkTo: LinkTo,
): { features: Feature[]; down: Pager } {
  const total =
    connection.sql<{ total: number }>(`SELECT count(*) AS total ${MATCHING}`).get(axis, nameKey(q))?.total ??
    0;
  const down = pager({ page, size: ROWS, total }, (to) => linkTo({ page: to }));
  // The inner query pages through the index of names, and reads no feature that is not shown.
  const ids = `SELECT id ${MATCHING} ORDER BY id LIMIT ${ROWS} OFFSET ?`;
  const rows = connection
    .sql<FeatureRow>(`SELECT ${FEATURE_COLUMNS} FROM feature WHERE id IN (${ids}) ORDER BY id`)
    .all(axis, nameKey(q), down.offset);
  return { features: rows.map(featureOfRow), down };
}

function cellShower(staging: Staging, axis: Axis): (cell: Cell) => object {
  const codes = axis === 'marker' ? (staging.settings.get('genotypeCodes') ?? []) : [];
  return (cell) => {
    if (cell === null) return { missing: true };
    if (typeof cell === 'string') return { unread: true, text: cell };
    const symbol = codes.find(({ call }) => call === cell)?.symbol;
    return symbol === undefined ? { exact: cell } : { text: symbol };
  };
}

function aboutFeature({ axis, fields }: Feature): string | undefined {
  if (axis === 'trait') return fields.get('description') ?? fields.get('symbol');
  const [chr, cm, mb] = ['chr', 'cm', 'mb'].map((field) => fields.get(field));
  const position = (text: string): string => parseNumber(text)?.toFixed(2) ?? text;
  return [chr && `Chr ${chr}`, cm && `${position(cm)} cM`, mb && `${position(mb)} Mb`]
    .filter(Boolean)
    .join(', ');
}

/** A window on the staged matrix: a page of features by a page of samples. */
export function tableView(staging: Staging, path: string, query: Choice): object {
  const counts = totals(staging);
  const axis = query.of ?? (counts.traits === 0 && counts.markers > 0 ? 'marker' : 'trait');
  const layer = axis === 'trait' ? (query.layer ?? 'value') : 'value';
  const linkTo: LinkTo = (choice) => {
    const chosen = Object.entries<string | number | undefined>({ ...query, of: axis, layer, ...choice });
    const pairs = chosen.flatMap(([name, value]) =>
      value ? [[name, String(value)] as [string, string]] : [],
    );
    return `${path}?${new URLSearchParams(pairs).toString()}`;
  };
  const sheet = (label: string, of: Axis, shown: Layer, count: number): object[] => {
    const current = of === axis && shown === layer;
    const afresh = of === axis ? {} : { q: '', page: 0, across: 0 };
    return count > 0 || current ? [{ label, current, href: linkTo({ of, layer: shown, ...afresh }) }] : [];
  };

  const everySample = staging.samples.all().filter(({ parts }) => parts.includes(PART_OF_AXIS[axis]));
  const across = pager({ page: query.across ?? 1, size: COLUMNS, total: everySample.length }, (to) =>
    linkTo({ across: to }),
  );
  const samples = everySample.slice(across.offset, across.offset + COLUMNS);
  const { features, down } = featurePage(staging, axis, query, linkTo);
  const show = cellShower(staging, axis);
  return {
    axis,
    layer,
    q: query.q,
    sheets: [
      ...sheet('Values', 'trait', 'value', counts.traits),
      ...sheet('Standard errors', 'trait', 'se', counts.standardErrors),
      ...sheet('N', 'trait', 'n', counts.sampleSizes),
      ...sheet('Genotypes', 'marker', 'value', counts.markers),
    ],
    across,
    down,
    samples,
    rows: features.map((feature) => {
      const vector = staging.cells.get(feature.id)[layer];
      const cells = samples.map(({ id }) => show(vector.get(id)));
      return { name: feature.name, about: aboutFeature(feature), units: feature.fields.get('units'), cells };
    }),
  };
}
