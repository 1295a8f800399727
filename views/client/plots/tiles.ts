import { type PlotOptions, pointer, type RenderFunction, ruleX, tip } from '@observablehq/plot';
import type { Tiles } from '../../../modules/catalog/figures/figure.js';
import { shadeAt } from '../../../modules/preview/explore/tile-text.js';
import { nameTicks, shortened } from './labels.js';

const SVG = 'http://www.w3.org/2000/svg';
const MARGINS = { marginTop: 4, marginRight: 4, marginBottom: 40 };
/** Without it, chromosomes 10 and 11 read as 1011. */
const LABEL_GAP = 3;

interface Tile {
  x: number;
  y: number;
  title: string;
  href: string | undefined;
}

/** One path for each shade, since an element for each tile would be 100,000 of them. */
function shadedPaths({ shades, rows, columns }: Tiles): RenderFunction {
  return (_index, { x, y }) => {
    const outlines = shades.map((): string[] => []);
    rows.forEach(({ tiles }, row) => {
      for (let from = 0, to = 1; from < columns.length; to++) {
        if (tiles[to] === tiles[from]) continue;
        const [left, right] = [from, to].map((edge) => Number(x?.(edge - 0.5)));
        const [top, bottom] = [row, row + 1].map((edge) => Number(y?.(edge - 0.5)));
        outlines[shadeAt(tiles, from)]?.push(`M${left},${top}H${right}V${bottom}H${left}Z`);
        from = to;
      }
    });
    const group = document.createElementNS(SVG, 'g');
    shades.forEach(({ tone }, shade) => {
      const path = group.appendChild(document.createElementNS(SVG, 'path'));
      path.setAttribute('class', `tone-${tone}`);
      path.setAttribute('d', outlines[shade]?.join('') ?? '');
    });
    return group;
  };
}

function tilesOf({ shades, rows, columns, cells, link }: Tiles): Tile[] {
  return rows.flatMap((row, y) =>
    columns.map((column, x) => {
      const [feature, sample] = cells?.[y]?.[x] ?? [column.id, row.id];
      return {
        x,
        y,
        title: `${row.name}\n${column.name}\n${shades[shadeAt(row.tiles, x)]?.label ?? ''}`,
        href: link?.replaceAll('{feature}', String(feature)).replaceAll('{sample}', String(sample)),
      };
    }),
  );
}

export function tilePlot(picture: Tiles, width: number): PlotOptions {
  const { label, rows, columns, groups = [] } = picture;
  const room = Math.min(600, 22 * rows.length);
  const { margin, ...rowTicks } = nameTicks(rows, room);
  const columnWidth = (width - margin) / columns.length;
  const named = (picture.groups ?? columns.map(({ name }, at) => ({ name, from: at, to: at + 1 })))
    .map(({ name, from, to }) => ({
      name: shortened(name),
      middle: (from + to - 1) / 2,
      span: (to - from) * columnWidth,
    }))
    .filter(({ name, span }) => span >= 6.5 * name.length + LABEL_GAP);
  const names = new Map(named.map(({ middle, name }) => [middle, name]));
  return {
    ...MARGINS,
    marginLeft: margin,
    height: room + MARGINS.marginTop + MARGINS.marginBottom,
    x: {
      domain: [-0.5, columns.length - 0.5],
      label,
      labelAnchor: 'center',
      labelArrow: 'none',
      ticks: [...names.keys()],
      tickFormat: (middle: number) => names.get(middle),
      tickSize: 0,
    },
    y: { ...rowTicks, domain: [rows.length - 0.5, -0.5], label: null, tickSize: 3 },
    marks: [
      shadedPaths(picture),
      ruleX(
        groups.slice(1).map(({ from }) => from - 0.5),
        { stroke: 'var(--surface)', strokeWidth: 2 },
      ),
      tip(
        tilesOf(picture),
        pointer({ x: 'x', y: 'y', title: 'title', maxRadius: Math.max(22, columnWidth) }),
      ),
    ],
  };
}
