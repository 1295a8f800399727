import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** MariaDB's latin1 is Windows-1252, in which it takes the five unassigned bytes for control characters. */
const BYTE_OF = new Map(
  Array.from({ length: 256 }, (_, byte) => {
    const character = iconv.decode(Buffer.of(byte), 'windows-1252');
    return [character === '\uFFFD' ? String.fromCharCode(byte) : character, byte];
  }),
);

/**
 * GeneNetwork's latin1 columns hold real latin1 in some rows and UTF-8 in others, which reads as `Âµ` for `µ`,
 * and stays so when a table is converted. Real latin1 is almost never valid UTF-8, which tells them apart.
 */
export function repairedText(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text;
  const bytes = Array.from(text, (character) => BYTE_OF.get(character));
  if (!bytes.every((byte) => byte !== undefined)) return text;
  const stored = Buffer.from(bytes);
  return isUtf8(stored) ? stored.toString() : text;
}
