import { dot, pointer, type PlotOptions, ruleY, tip } from '@observablehq/plot';
import type { Manhattan } from '../../modules/mapping/manhattan.js';
import { mount } from './plots/mount.js';

/** The least room for a chromosome's name, in pixels. */
const LABEL_WIDTH = 18;

function manhattanPlot({ unit, chromosomes, threshold, points }: Manhattan, width: number): PlotOptions {
  const gap = (chromosomes.reduce((sum, { length }) => sum + length, 0) || 1) / (10 * chromosomes.length);
  let end = gap;
  const spans = chromosomes.map(({ name, length }) => {
    const start = end;
    end += length + gap;
    return { name, start, middle: start + length / 2 };
  });
  const labels = new Map<number, string>();
  let last = -Infinity;
  for (const { name, middle } of spans) {
    if (((middle - last) / end) * width < LABEL_WIDTH) continue;
    labels.set(middle, name);
    last = middle;
  }

  const data = points.map(([chromosome, place, score, marker]) => {
    const { name = '', start = 0 } = spans[chromosome] ?? {};
    const where = unit === 'order' ? '' : `, ${place.toFixed(2)} ${unit}`;
    const text = `${marker}\nChromosome ${name}${where}\n−log₁₀ p = ${score.toFixed(2)}`;
    return { x: start + place, score, text, odd: chromosome % 2 === 1 };
  });
  const highest = data.reduce((most, { score }) => Math.max(most, score), threshold);
  const position = { x: 'x', y: 'score' };
  return {
    height: 320,
    marginTop: 28,
    marginBottom: 38,
    x: {
      domain: [0, end],
      ticks: [...labels.keys()],
      tickFormat: (middle: number) => labels.get(middle),
      tickSize: 0,
      label: 'Chromosome',
      labelAnchor: 'center',
      labelArrow: 'none',
    },
    y: { domain: [0, highest * 1.05], grid: true, label: '−log₁₀ p', labelArrow: 'none' },
    marks: [
      ruleY([0]),
      ruleY([threshold], { stroke: 'var(--error)', strokeDasharray: '4 4' }),
      dot(
        data.filter(({ odd }) => !odd),
        { ...position, r: 2, fill: 'var(--accent)' },
      ),
      dot(
        data.filter(({ odd }) => odd),
        { ...position, r: 2, fill: 'var(--border-strong)' },
      ),
      tip(data, pointer({ ...position, title: 'text' })),
    ],
  };
}

for (const holder of document.querySelectorAll<HTMLElement>('[data-manhattan]')) {
  const manhattan = JSON.parse(holder.dataset.manhattan ?? '') as Manhattan;
  mount(holder, (width) => manhattanPlot(manhattan, width));
}
