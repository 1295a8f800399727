/** `12345` as `12,345`. Intl's first use costs a short command more than this does. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 cell`, `3 cells`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** `1234567` as `1.23 MB`. */
export function formatBytes(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(4, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** power} ${'kMGT'.charAt(power - 1)}B`;
}

/** A user's text inside a message, cut short where it is long. */
export function quoted(text: string, most = 60): string {
  return `“${text.length > most ? `${text.slice(0, most - 1)}…` : text}”`;
}

/** `a, b and c`, or `a, b, c and 4 more`. */
export function listed(items: readonly string[], most = 3): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : [...items];
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

/**
 * Two names are the same name when their keys are equal. Databases store the key and compare it
 * byte for byte, so that SQLite and MariaDB agree whatever their collations.
 */
export function nameKey(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}
