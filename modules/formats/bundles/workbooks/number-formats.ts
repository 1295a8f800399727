const DAY_MS = 86_400_000;
const LAST_SERIAL = 2_958_465;

/** What a cell's format says about its number. Rounding is not among it: the stored value is read. */
export type NumberFormat =
  { type: 'plain' | 'percent' | 'date' | 'time' } | { type: 'zero-padded'; digits: number };

export function numberFormat(id: number, customCode: string | undefined): NumberFormat {
  if (customCode === undefined) return { type: builtInType(id) };
  if (/^0{2,30}$/.test(customCode)) return { type: 'zero-padded', digits: customCode.length };
  // Literal text, colours, conditions and locales may hold any letter; `[h]` is elapsed time.
  const code = customCode
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|AM\/PM/gi, '');
  if (/[dy]/i.test(code)) return { type: 'date' };
  if (/[hs]|\[m/i.test(code)) return { type: 'time' };
  if (/m/i.test(code)) return { type: 'date' };
  return { type: code.includes('%') ? 'percent' : 'plain' };
}

function builtInType(id: number): 'plain' | 'percent' | 'date' | 'time' {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(9, 10)) return 'percent';
  if (within(18, 21) || within(45, 47)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? 'date' : 'plain';
}

/** A stored number as text: its shortest exact form, or an ISO date or time that no reader takes for a number. */
export function numberText(stored: string, style: NumberFormat, from1904: boolean): string {
  const value = /^[-+.\d][-+.\deE]*$/.test(stored) ? Number(stored) : NaN;
  if (!Number.isFinite(value)) return stored;
  if (style.type === 'date' || style.type === 'time') {
    if (value < 0 || value > LAST_SERIAL) return `#DATE(${value})`;
    return style.type === 'time' ? timeText(value) : dateText(value, from1904);
  }
  // Some programs store whole numbers, such as ids, with more digits than a float holds.
  const text = /^\d+$/.test(stored) ? stored : String(value);
  return style.type === 'zero-padded' && /^\d+$/.test(text) ? text.padStart(style.digits, '0') : text;
}

function dateText(serial: number, from1904: boolean): string {
  // Excel counts a 29 February 1900, which never was.
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, serial < 60 ? 31 : 30);
  return new Date(epoch + Math.round(serial * DAY_MS)).toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, '');
}

function timeText(days: number): string {
  const ms = Math.round(days * DAY_MS);
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return hours + new Date(ms).toISOString().slice(13, 23).replace('.000', '');
}
