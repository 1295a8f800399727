/** What the browser draws a Manhattan plot from. */
export interface Manhattan {
  /** With no positions at all, markers are spaced evenly in the order of their file. */
  unit: 'Mb' | 'cM' | 'order';
  chromosomes: { name: string; length: number }[];
  /** Bonferroni's 5% threshold. It and each score are −log10(p). */
  threshold: number;
  points: [chromosome: number, place: number, score: number, marker: string][];
}
