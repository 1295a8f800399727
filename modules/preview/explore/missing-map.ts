import type { Figure, Tiles } from '../../catalog/index.js';
import { readTotals } from '../../checks/index.js';
import { Pace } from '../../pace/index.js';
import type { Axis, Sample, Staging } from '../../staging/index.js';
import { evenly } from '../../statistics/index.js';
import { counted, formatCount } from '../../words/index.js';
import type { Links } from '../links.js';
import { featureIds, nounOf, samplesOn } from '../staged-axis.js';
import { tileText } from './tile-text.js';

export const MISSING_LIMITS = { columns: 100, rows: 200, features: 50_000, cells: 20_000_000 };

const SHADES = [
  { label: 'None missing', tone: 'none' },
  { label: 'Under a tenth missing', tone: 'few' },
  { label: 'Under half missing', tone: 'some' },
  { label: 'Half or more missing', tone: 'most' },
  { label: 'All missing', tone: 'all' },
  { label: 'Has a cell that could not be read', tone: 'unread' },
];

interface Tile {
  missing: number;
  unread: boolean;
  /** Its first unread cell, or else its first missing one. */
  cell: [featureId: number, sampleId: number] | null;
}

function shadeOf({ missing, unread }: Tile, cells: number): number {
  if (unread) return SHADES.length - 1;
  return [missing > 0, missing >= cells / 10, missing >= cells / 2, missing === cells].filter(Boolean).length;
}

/** At most `most` consecutive runs, of nearly one length. */
function runs<Item>(items: readonly Item[], most: number): Item[][] {
  const count = Math.min(most, items.length);
  const edge = (at: number): number => Math.floor((at * items.length) / count);
  return Array.from({ length: count }, (_, at) => items.slice(edge(at), edge(at + 1)));
}

function spanOf<Item>(run: readonly Item[], nameOf: (item: Item) => string): string {
  return evenly(run, 2).map(nameOf).join(' to ');
}

export async function missingMap(
  staging: Staging,
  axis: Axis,
  links: Links,
  limits = MISSING_LIMITS,
): Promise<Figure> {
  const noun = nounOf(staging, axis);
  const title = axis === 'trait' ? 'Missing values' : 'Missing calls';
  const samples = samplesOn(staging, axis);
  const all = await featureIds(staging, axis);
  if (samples.length === 0) return { title, text: `No sample has a cell for any ${noun}.` };
  const ids = evenly(all, Math.min(limits.features, Math.ceil(limits.cells / samples.length)));
  const [columns, rows] = [runs(ids, limits.columns), runs(samples, limits.rows)];
  const tiles = await countTiles(staging, columns, rows);
  const link = axis === 'trait' || links.hasGrid ? links.cell('{feature}', '{sample}') : undefined;
  const binned = columns.length < ids.length || rows.length < samples.length;
  const picture: Tiles = {
    type: 'tiles',
    label: `${counted(ids.length, noun)}, in the order of the files`,
    shades: SHADES,
    columns: columns.map((run) => ({
      id: run[0] ?? 0,
      name: spanOf(run, (id) => staging.features.get(id)?.name ?? ''),
    })),
    rows: rows.map((run, row) => ({
      id: run[0]?.id ?? 0,
      name: spanOf(run, ({ name }) => name),
      tiles: tileText(
        (tiles[row] ?? []).map((tile, column) => shadeOf(tile, run.length * (columns[column]?.length ?? 0))),
      ),
    })),
    link,
    cells: binned && link ? tiles.map((row) => row.map(({ cell }) => cell)) : undefined,
  };
  const size = `${counted(Math.ceil(ids.length / columns.length), noun)} by ${counted(Math.ceil(samples.length / rows.length), 'sample')}`;
  const notes = [
    ids.length < all.length &&
      `The map is drawn from ${formatCount(ids.length)} of ${counted(all.length, noun)}, evenly spaced.`,
    binned &&
      `A tile stands for up to ${size}${link ? ', and leads to the first of its cells that is unread or missing' : ''}.`,
    rows.length < samples.length && `The table has the ${counted(limits.rows, 'sample')} that lack most.`,
  ];
  return {
    title,
    note: notes.filter(Boolean).join(' '),
    picture,
    ...inWords(staging, axis, samples, limits.rows),
  };
}

async function countTiles(staging: Staging, columns: number[][], rows: Sample[][]): Promise<Tile[][]> {
  const tiles = rows.map(() => columns.map((): Tile => ({ missing: 0, unread: false, cell: null })));
  const pace = new Pace();
  for (const [column, run] of columns.entries()) {
    await pace.each(run, (featureId) => {
      const { value } = staging.cells.get(featureId);
      rows.forEach((samples, row) => {
        for (const { id } of samples) {
          const tile = Number.isNaN(value.number(id)) && tiles[row]?.[column];
          if (!tile) continue;
          const unread = value.unread.has(id);
          if (!tile.cell || (unread && !tile.unread)) tile.cell = [featureId, id];
          tile.missing++;
          tile.unread ||= unread;
        }
      });
    });
  }
  return tiles;
}

/** From the checks' totals, so that these figures are exact even where the map is not. */
function inWords(
  staging: Staging,
  axis: Axis,
  samples: Sample[],
  mostRows: number,
): Pick<Figure, 'text' | 'table'> {
  const totals = readTotals(staging)[axis];
  const counts = samples.map(({ id, name }) => {
    const [present, unread] = [totals.present[id] ?? 0, totals.unread[id] ?? 0];
    return { name, present, unread, missing: totals.features - present - unread };
  });
  const sum = (of: 'missing' | 'unread'): string =>
    formatCount(counts.reduce((total, each) => total + each[of], 0));
  return {
    text: `Of ${counted(totals.features * samples.length, 'cell')}: ${sum('missing')} missing, and ${sum('unread')} that could not be read.`,
    table: {
      columns: ['Sample', 'Present', 'Missing', 'Not read'],
      rows: counts
        .sort((a, b) => a.present - b.present)
        .slice(0, mostRows)
        .map(({ name, present, missing, unread }) => ({ name, numbers: [present, missing, unread] })),
    },
  };
}
