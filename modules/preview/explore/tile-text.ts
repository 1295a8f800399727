const FIRST = 'A'.charCodeAt(0);

/** A row of tiles as a letter for each, which keeps a page with 100,000 of them small. */
export function tileText(shades: readonly number[]): string {
  return String.fromCharCode(...shades.map((shade) => FIRST + shade));
}

export function shadeAt(text: string, column: number): number {
  return text.charCodeAt(column) - FIRST;
}
