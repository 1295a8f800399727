/** What the server tells the browser to draw. Every statistic in it has been worked out already. */
export type Picture = Histogram | Scatter | Bars | Boxes | Tiles;

interface SampleMark {
  name: string;
  /** Where a click leads. */
  href?: string;
}

export interface Histogram {
  type: 'histogram';
  label: string;
  bins: { from: number; to: number; count: number }[];
}

export interface Scatter {
  type: 'scatter';
  xLabel: string;
  yLabel: string;
  points: (SampleMark & { x: number; y: number })[];
  line?: [x: number, y: number][];
}

export interface Bars {
  type: 'bars';
  label: string;
  bars: (SampleMark & { value: number; se?: number })[];
}

export interface Boxes {
  type: 'boxes';
  label: string;
  boxes: (SampleMark & Record<'min' | 'q1' | 'median' | 'q3' | 'max', number>)[];
}

/** Samples down the side and features along the bottom, each tile in one of a few shades. */
export interface Tiles {
  type: 'tiles';
  label: string;
  /** `tone` names a colour in the style sheet. */
  shades: { label: string; tone: string }[];
  columns: { id: number; name: string }[];
  /** The character code of each tile, less that of `A`, is its shade. */
  rows: { id: number; name: string; tiles: string }[];
  /** Runs of columns, such as chromosomes. */
  groups?: { name: string; from: number; to: number }[];
  /** Where a click leads, with `{feature}` and `{sample}` for the ids. */
  link?: string;
  /** By row, then by column: a tile's own cell, where that is not the one of its column and row. */
  cells?: ([featureId: number, sampleId: number] | null)[][];
}

/** The model of the partial `preview/figure`. */
export interface Figure {
  title: string;
  /** What the picture shows, in words. */
  text: string;
  /** What was binned or left out. */
  note?: string;
  picture?: Picture;
  table?: { columns: string[]; rows: (SampleMark & { id?: string; numbers: number[] })[] };
}
