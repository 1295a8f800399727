import { type Figure, thinned, type Tiles } from '../../catalog/index.js';
import { compareChromosomes } from '../../checks/index.js';
import { CALLS, parseNumber } from '../../formats/index.js';
import { Pace } from '../../pace/index.js';
import type { Cell, Staging } from '../../staging/index.js';
import { evenly } from '../../statistics/index.js';
import { counted, formatCount } from '../../words/index.js';
import type { Links } from '../links.js';
import { featureIds, samplesOn } from '../staged-axis.js';
import { tileText } from './tile-text.js';

const GENOME_LIMITS = { markers: 100_000, columns: 500, rows: 200 };
const UNPLACED = 'Unplaced';
const TONES = new Map<number, string>(Object.entries(CALLS).map(([name, call]) => [call, name]));
const SPARE_TONES = [...TONES.values(), 'other'];

interface Marker {
  id: number;
  name: string;
  chr: string;
  mb: number | undefined;
  cm: number | undefined;
}

/** The calls of every chromosome, or of one, in the order of the map. */
export async function genomeFigure(
  staging: Staging,
  links: Links,
  only: string | undefined,
  limits = GENOME_LIMITS,
): Promise<{ figure: Figure; chromosomes: string[] }> {
  const title = only === undefined ? 'Calls along the genome' : `Calls along chromosome ${only}`;
  const ids = await featureIds(staging, 'marker');
  const { markers, chromosomes, unit } = await mapOrder(staging, evenly(ids, limits.markers), only);
  const allSamples = samplesOn(staging, 'marker');
  if (markers.length === 0 || allSamples.length === 0)
    return { figure: { title, text: 'There are no calls here.' }, chromosomes };

  const [columns, samples] = [evenly(markers, limits.columns), evenly(allSamples, limits.rows)];
  const { shades, shadeOf } = shadesOf(staging);
  const tiles: number[][] = [];
  await new Pace().each(columns, (marker) => {
    const { value } = staging.cells.get(marker.id);
    tiles.push(samples.map(({ id }) => shadeOf(value.get(id))));
  });
  const groups = chromosomes
    .map((name) => ({
      name,
      from: columns.findIndex(({ chr }) => chr === name),
      to: columns.findLastIndex(({ chr }) => chr === name) + 1,
    }))
    .filter(({ from }) => from >= 0);
  const byRow = samples.map((_, row) => tiles.map((column) => column[row] ?? 0));
  const picture: Tiles = {
    type: 'tiles',
    label: 'Chromosome',
    shades,
    groups,
    columns: columns.map((marker) => ({
      id: marker.id,
      name:
        marker[unit] === undefined
          ? marker.name
          : `${marker.name} (${marker.chr}: ${marker[unit]} ${unit === 'mb' ? 'Mb' : 'cM'})`,
    })),
    rows: samples.map(({ id, name }, row) => ({ id, name, tiles: tileText(byRow[row] ?? []) })),
    link: links.hasGrid ? links.cell('{feature}', '{sample}') : undefined,
  };
  const notes = [
    ids.length > limits.markers &&
      `Only ${formatCount(limits.markers)} of ${counted(ids.length, 'marker')}, evenly spaced, were placed.`,
    columns.length < markers.length &&
      `It shows ${formatCount(columns.length)} of ${counted(markers.length, 'marker')}, evenly spaced.`,
    thinned(samples.length, allSamples.length, 'evenly spaced'),
  ];
  const figure = {
    title,
    text: 'A row for each sample and a column for each marker, in the order of the map and not to scale. The table counts the calls that are drawn.',
    note: notes.filter(Boolean).join(' '),
    picture,
    table: {
      columns: ['Sample', ...shades.map(({ label }) => label)],
      rows: samples.map(({ name }, row) => ({ name, numbers: tally(byRow[row] ?? [], shades.length) })),
    },
  };
  return { figure, chromosomes };
}

function tally(tiles: readonly number[], shades: number): number[] {
  const counts = new Array<number>(shades).fill(0);
  for (const shade of tiles) counts[shade] = (counts[shade] ?? 0) + 1;
  return counts;
}

/** By Mb, unless more markers have a position in cM. */
async function mapOrder(
  staging: Staging,
  ids: readonly number[],
  only: string | undefined,
): Promise<{ markers: Marker[]; chromosomes: string[]; unit: 'mb' | 'cm' }> {
  const pace = new Pace();
  const names = new Set<string>();
  const markers: Marker[] = [];
  await pace.each(ids, (id) => {
    const feature = staging.features.get(id);
    if (!feature) return;
    const { name, fields } = feature;
    const chr = fields.get('chr') ?? UNPLACED;
    names.add(chr);
    const [mb, cm] = ['mb', 'cm'].map((field) => parseNumber(fields.get(field) ?? ''));
    if (only === undefined || chr === only) markers.push({ id, name, chr, mb, cm });
  });
  const sorted = await pace.sort(
    [...names].map((name) => ({ name })),
    (a, b) => Number(a.name === UNPLACED) - Number(b.name === UNPLACED) || compareChromosomes(a.name, b.name),
  );
  const ranks = new Map(sorted.map(({ name }, at) => [name, at]));
  const placed = (unit: 'mb' | 'cm'): number => markers.filter((marker) => marker[unit] !== undefined).length;
  const unit = placed('cm') > placed('mb') ? 'cm' : 'mb';
  const inOrder = await pace.sort(
    markers,
    (a, b) =>
      (ranks.get(a.chr) ?? 0) - (ranks.get(b.chr) ?? 0) ||
      (a[unit] ?? Number.MAX_VALUE) - (b[unit] ?? Number.MAX_VALUE),
  );
  // A column of positions taken for chromosomes would give as many of them as there are markers.
  return { markers: inOrder, chromosomes: [...ranks.keys()].slice(0, GENOME_LIMITS.columns), unit };
}

/** A shade for each declared call, as far as the colours go, then for missing and for unread. */
function shadesOf(staging: Staging): { shades: Tiles['shades']; shadeOf: (cell: Cell) => number } {
  const codes = staging.settings.get('genotypeCodes') ?? [];
  const calls = [...new Set(codes.map(({ call }) => call))].sort((a, b) => a - b);
  const toneOf = new Map(calls.map((call, at) => [call, TONES.get(call) ?? SPARE_TONES[at] ?? 'other']));
  const tones = [...new Set(toneOf.values())];
  const shades = tones.map((tone) => ({
    tone,
    label: codes
      .filter(({ call }) => toneOf.get(call) === tone)
      .map(({ symbol }) => symbol)
      .join(' or '),
  }));
  return {
    shades: [...shades, { label: 'Missing', tone: 'none' }, { label: 'Not read', tone: 'unread' }],
    shadeOf: (cell) => {
      if (cell === null) return tones.length;
      const tone = typeof cell === 'number' && toneOf.get(cell);
      return tone ? tones.indexOf(tone) : tones.length + 1;
    },
  };
}
