import { counted } from '../words/index.js';
import type { Association } from './engine/association.js';
import type { ScanInputs } from './engine/inputs.js';
import type { LeftOut } from './engine/matching.js';
import type { Scan } from './engine/scan.js';
import type { Manhattan } from './manhattan.js';

const TOP_MARKERS = 10;
/** About one for each pixel across the plot. */
const PLOT_COLUMNS = 1200;
/** Points in one column that are closer than this in −log10(p) would cover each other. */
const PLOT_STEP = 0.1;

/** What is kept of a scan, besides its files. */
export interface Outcome {
  samples: number;
  markers: number;
  leftOut: LeftOut[];
  notes: string[];
  /** The smallest p-values first. */
  top: Association[];
  /** Each chromosome's best marker. */
  peaks: Association[];
  manhattan: Manhattan;
}

export function outcomeOf(
  { design }: Pick<ScanInputs, 'design'>,
  { associations, notes }: Pick<Scan, 'associations' | 'notes'>,
): Outcome {
  const ranked = associations.filter(({ p }) => !Number.isNaN(p)).sort((a, b) => a.p - b.p);
  const best = new Map<string, Association | undefined>(associations.map(({ chr }) => [chr, undefined]));
  for (const association of ranked) if (!best.get(association.chr)) best.set(association.chr, association);
  const { manhattan, unplaced } = manhattanOf(associations, ranked);
  const note = `${counted(unplaced, 'marker')} with no position in ${manhattan.unit} could be tested, but not drawn.`;
  return {
    samples: design.used.length,
    markers: associations.length,
    leftOut: design.leftOut,
    notes: unplaced > 0 ? [...notes, note] : notes,
    top: ranked.slice(0, TOP_MARKERS),
    peaks: [...best.values()].filter((peak) => peak !== undefined),
    manhattan,
  };
}

/** Of markers that would be drawn on one spot it keeps the best, so the plot stays small and loses no peak. */
function manhattanOf(
  all: readonly Association[],
  ranked: readonly Association[],
): { manhattan: Manhattan; unplaced: number } {
  const placedBy = (field: 'bp' | 'cm'): number => all.filter((marker) => marker[field] !== undefined).length;
  const [inBp, inCm] = [placedBy('bp'), placedBy('cm')];
  const unit = inCm > inBp ? 'cM' : inBp > 0 ? 'Mb' : 'order';

  const places = new Map<Association, number>();
  const lengths = new Map<string, number>();
  for (const marker of all) {
    const { chr, bp, cm } = marker;
    const place = { Mb: bp === undefined ? bp : bp / 1e6, cM: cm, order: (lengths.get(chr) ?? 0) + 1 }[unit];
    if (place === undefined) continue;
    places.set(marker, place);
    lengths.set(chr, Math.max(place, lengths.get(chr) ?? 0));
  }

  const column = [...lengths.values()].reduce((sum, length) => sum + length, 0) / PLOT_COLUMNS;
  const numbers = new Map([...lengths.keys()].map((chr, at) => [chr, at]));
  const points = new Map<string, Manhattan['points'][number]>();
  for (const marker of ranked) {
    const [place, chromosome] = [places.get(marker), numbers.get(marker.chr)];
    if (place === undefined || chromosome === undefined) continue;
    const score = -Math.log10(Math.max(marker.p, Number.MIN_VALUE));
    const spot = `${chromosome} ${Math.floor(place / column)} ${Math.floor(score / PLOT_STEP)}`;
    if (!points.has(spot)) points.set(spot, [chromosome, place, Number(score.toFixed(3)), marker.name]);
  }
  const chromosomes = Array.from(lengths, ([name, length]) => ({ name, length }));
  const threshold = -Math.log10(0.05 / Math.max(1, ranked.length));
  return {
    manhattan: { unit, chromosomes, threshold, points: [...points.values()] },
    unplaced: all.length - places.size,
  };
}
