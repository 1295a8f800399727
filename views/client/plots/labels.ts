const LETTER_WIDTH = 6.5;
const LONGEST_NAME = 18;
const LINE_HEIGHT = 12;

export function rounded(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function shortened(text: string, most = LONGEST_NAME): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** An axis's title, cut to the room that it has. */
export function axisTitle(text: string, room: number): string {
  return shortened(text, Math.floor(room / LETTER_WIDTH));
}

/** Ticks for as many of the names as fit. They go by position, since two samples may share a name. */
export function nameTicks(
  named: readonly { name: string }[],
  room: number,
): { ticks: number[]; tickFormat: (at: number) => string; margin: number } {
  const step = Math.ceil((named.length * LINE_HEIGHT) / room);
  const tickFormat = (at: number): string => shortened(named[at]?.name ?? '');
  const ticks = [...named.keys()].filter((at) => at % step === 0);
  return {
    ticks,
    tickFormat,
    margin: 16 + LETTER_WIDTH * Math.max(...ticks.map((at) => tickFormat(at).length)),
  };
}
