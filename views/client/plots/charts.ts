import {
  barY,
  dot,
  line,
  type PlotOptions,
  pointer,
  pointerX,
  rectY,
  ruleX,
  ruleY,
  tickY,
  tip,
} from '@observablehq/plot';
import type { Bars, Boxes, Histogram, Scatter } from '../../../modules/catalog/figures/figure.js';
import { counted } from '../../../modules/words/index.js';
import { axisTitle, nameTicks, rounded, shortened } from './labels.js';

const FRAME = { height: 300, marginLeft: 60, marginTop: 28, marginBottom: 42 };
const WIDEST_BAR = 56;
const ACCENT = 'var(--accent)';
const position = (_: unknown, at: number): number => at;

/** Plain digits, which keep very small and very large values apart where Plot's own would not fit. */
function valueAxis(label: string): PlotOptions['y'] {
  const tickFormat = (value: number): string => {
    const size = Math.abs(value);
    return size !== 0 && (size < 1e-4 || size >= 1e7) ? value.toExponential() : String(value);
  };
  return { label, labelArrow: 'none', grid: true, nice: true, ticks: 6, tickFormat };
}

export function histogramPlot({ label, bins }: Histogram): PlotOptions {
  const title = ({ from, to, count }: Histogram['bins'][number]): string =>
    `${from} to ${to}\n${counted(count, 'sample')}`;
  const tallest = Math.max(...bins.map(({ count }) => count));
  return {
    ...FRAME,
    x: { ...valueAxis(shortened(label, 40)), grid: false, nice: false, labelAnchor: 'center' },
    y: { ...valueAxis('Samples'), ticks: Math.min(6, tallest) },
    marks: [
      // A bin of equal values has no width of its own.
      rectY(bins, {
        x1: 'from',
        x2: 'to',
        y: 'count',
        fill: ACCENT,
        insetLeft: bins[0]?.from === bins[0]?.to ? -20 : 1,
        title,
        tip: 'x',
      }),
      ruleY([0]),
    ],
  };
}

export function scatterPlot(
  { xLabel, yLabel, points, line: ends = [] }: Scatter,
  width: number,
): PlotOptions {
  const title = ({ name, x, y }: Scatter['points'][number]): string =>
    `${name}\n${shortened(xLabel, 30)}: ${rounded(x)}\n${shortened(yLabel, 30)}: ${rounded(y)}`;
  const room = width - FRAME.marginLeft;
  return {
    ...FRAME,
    height: width > 700 ? 420 : FRAME.height,
    inset: 8,
    x: { ...valueAxis(axisTitle(xLabel, room)), labelAnchor: 'center' },
    y: valueAxis(axisTitle(yLabel, room)),
    marks: [
      line(ends, { stroke: 'var(--text-muted)', strokeDasharray: '4 4' }),
      dot(points, { x: 'x', y: 'y', r: 3.5, fill: ACCENT, fillOpacity: 0.75 }),
      tip(points, pointer({ x: 'x', y: 'y', title })),
    ],
  };
}

function bySample(samples: readonly { name: string }[], label: string, available: number): PlotOptions {
  const width = Math.min(available, Math.max(320, FRAME.marginLeft + WIDEST_BAR * samples.length));
  const { margin, ...ticks } = nameTicks(samples, width - FRAME.marginLeft);
  return {
    ...FRAME,
    width,
    height: 260 + margin,
    marginBottom: margin,
    x: { ...ticks, type: 'band', label: null, tickRotate: -90, round: false, padding: 0.2 },
    y: valueAxis(axisTitle(label, width)),
  };
}

export function barPlot({ label, bars }: Bars, width: number): PlotOptions {
  type Bar = Bars['bars'][number];
  const title = ({ name, value, se }: Bar): string =>
    `${name}\n${rounded(value)}${se === undefined ? '' : ` ± ${rounded(se)}`}`;
  const end =
    (sign: number) =>
    ({ value, se = NaN }: Bar): number =>
      value + sign * se;
  return {
    ...bySample(bars, label, width),
    marks: [
      barY(bars, { x: position, y: 'value', fill: ACCENT, fillOpacity: 0.7 }),
      ruleX(bars, { x: position, y1: end(-1), y2: end(1) }),
      ruleY([0]),
      tip(bars, pointerX({ x: position, y: 'value', title })),
    ],
  };
}

export function boxPlot({ label, boxes }: Boxes, width: number): PlotOptions {
  const title = ({ name, min, q1, median, q3, max }: Boxes['boxes'][number]): string =>
    `${name}\nMedian: ${rounded(median)}\nQuartiles: ${rounded(q1)} to ${rounded(q3)}\nRange: ${rounded(min)} to ${rounded(max)}`;
  return {
    ...bySample(boxes, label, width),
    marks: [
      ruleX(boxes, { x: position, y1: 'min', y2: 'max', stroke: 'var(--border-strong)' }),
      barY(boxes, { x: position, y1: 'q1', y2: 'q3', fill: ACCENT }),
      tickY(boxes, { x: position, y: 'median', stroke: 'var(--on-accent)', strokeWidth: 2 }),
      tip(boxes, pointerX({ x: position, y: 'median', title })),
    ],
  };
}
