import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { Header } from 'tar/header';

export type Files = Record<string, string | Buffer>;

/** One entry, with the freedom to be as odd or as wrong as real ones are. */
export interface ZipEntry {
  name: string | Buffer;
  content?: string | Buffer;
  /** 0 stores and 8 deflates. Any other is only claimed: the bytes are `packed`, or else deflated. */
  method?: number;
  packed?: Buffer;
  flags?: number;
  unixMode?: number;
  claimedCrc?: number;
  claimedBytes?: number;
}

export function zipOf(files: Files): Promise<Buffer> {
  return Promise.resolve(zipOfEntries(Object.entries(files).map(([name, content]) => ({ name, content }))));
}

export function zipOfEntries(entries: ZipEntry[], comment = ''): Buffer {
  const body: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { method = 8, unixMode = 0o100644, ...entry } of entries) {
    const name = Buffer.from(entry.name);
    const content = Buffer.from(entry.content ?? '');
    const packed = entry.packed ?? (method === 0 ? content : deflateRawSync(content));
    const flags = entry.flags ?? (typeof entry.name === 'string' ? 0x800 : 0);
    const shared = Buffer.concat([
      shorts(20, flags, method, 0, 33),
      longs(entry.claimedCrc ?? crc32(content), packed.length, entry.claimedBytes ?? content.length),
      shorts(name.length, 0),
    ]);
    body.push(longs(0x04034b50), shared, name, packed);
    directory.push(
      longs(0x02014b50),
      shorts(0x0314),
      shared,
      shorts(0, 0, 0),
      longs(unixMode * 0x10000, offset),
      name,
    );
    offset += 4 + shared.length + name.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const counts = shorts(0, 0, entries.length, entries.length);
  const end = [
    longs(0x06054b50),
    counts,
    longs(listing.length, offset),
    shorts(comment.length),
    Buffer.from(comment),
  ];
  return Buffer.concat([...body, listing, ...end]);
}

/** A gzipped tar archive. `links` adds symbolic links, each with its target. */
export function tarballOf(files: Files, links: Record<string, string> = {}): Promise<Buffer> {
  const header = (fields: ConstructorParameters<typeof Header>[0]) => {
    const block = Buffer.alloc(512);
    new Header(fields).encode(block);
    return block;
  };
  const blocks = [
    ...Object.entries(files).flatMap(([path, text]) => {
      const content = Buffer.from(text);
      const padding = Buffer.alloc(-content.length & 511);
      return [header({ path, type: 'File', mode: 0o644, size: content.length }), content, padding];
    }),
    ...Object.entries(links).map(([path, linkpath]) =>
      header({ path, linkpath, type: 'SymbolicLink', size: 0 }),
    ),
  ];
  return Promise.resolve(gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)])));
}

/** `stored` is the text of the cell's value; `format` is a built-in format's number or a format code. */
export type Cell =
  | string
  | number
  | boolean
  | null
  | { stored?: string | number; type?: string; format?: number | string; formula?: string };

/** An .xlsx workbook, from the rows of each sheet. */
export function workbookOf(
  sheets: Record<string, Cell[][]>,
  { hidden = [] as string[], from1904 = false, uncalculated = false } = {},
): Promise<Buffer> {
  const strings: string[] = [];
  const formats: (number | string)[] = [0];
  const cellXml = (cell: Cell, reference: string): string => {
    if (cell === null) return '';
    if (typeof cell === 'string') return cellXml({ type: 's', stored: strings.push(cell) - 1 }, reference);
    if (typeof cell === 'number') return cellXml({ stored: cell }, reference);
    if (typeof cell === 'boolean') return cellXml({ type: 'b', stored: Number(cell) }, reference);
    const { stored, type = 'n', format, formula } = cell;
    const value = type === 'inlineStr' ? `<is><t>${stored}</t></is>` : `<v>${stored}</v>`;
    const content = (formula ? `<f>${formula}</f>` : '') + (stored === undefined ? '' : value);
    return `<c r="${reference}" t="${type}" s="${format === undefined ? 0 : formats.push(format) - 1}">${content}</c>`;
  };
  const rowXml = (cells: Cell[], at: number) =>
    `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, columnName(column) + String(at + 1))).join('')}</row>`;

  const schemas = 'http://schemas.openxmlformats.org';
  const relations = `${schemas}/officeDocument/2006/relationships`;
  const part = (root: string, xml: string) =>
    `<${root} xmlns="${schemas}/spreadsheetml/2006/main" xmlns:r="${relations}">${xml}</${root}>`;
  const links = (targets: string[][]) =>
    `<Relationships xmlns="${schemas}/package/2006/relationships">${targets
      .map(
        ([type, target], at) => `<Relationship Id="r${at}" Type="${relations}/${type}" Target="${target}"/>`,
      )
      .join('')}</Relationships>`;

  const titles = Object.keys(sheets);
  const sheetParts = Object.values(sheets).map((rows, at): [string, string] => [
    `xl/worksheets/sheet${at}.xml`,
    part('worksheet', `<sheetData>${rows.map(rowXml).join('')}</sheetData>`),
  ]);
  const listing = titles.map(
    (title, at) =>
      `<sheet name="${escapeXml(title)}" sheetId="${at + 1}" r:id="r${at}"${hidden.includes(title) ? ' state="hidden"' : ''}/>`,
  );
  const codes = formats.map((format, at) =>
    typeof format === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode="${escapeXml(format)}"/>` : '',
  );
  const styles = formats.map(
    (format, at) => `<xf numFmtId="${typeof format === 'string' ? 164 + at : format}"/>`,
  );
  return zipOf({
    '[Content_Types].xml': `<Types xmlns="${schemas}/package/2006/content-types"/>`,
    '_rels/.rels': links([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': part(
      'workbook',
      `<workbookPr date1904="${from1904}"/><sheets>${listing.join('')}</sheets>${uncalculated ? '<calcPr fullCalcOnLoad="1"/>' : ''}`,
    ),
    'xl/_rels/workbook.xml.rels': links([
      ...titles.map((_, at) => ['worksheet', `worksheets/sheet${at}.xml`]),
      ['sharedStrings', 'sharedStrings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/sharedStrings.xml': part('sst', strings.map((text) => `<si><t>${escapeXml(text)}</t></si>`).join('')),
    'xl/styles.xml': part(
      'styleSheet',
      `<numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs>`,
    ),
    ...Object.fromEntries(sheetParts),
  });
}

function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

function escapeXml(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function shorts(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  values.forEach((value, at) => bytes.writeUInt16LE(value, at * 2));
  return bytes;
}

function longs(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  values.forEach((value, at) => bytes.writeUInt32LE(value, at * 4));
  return bytes;
}
