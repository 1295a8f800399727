import { posix } from 'node:path';
import { Fault, asFault } from '../archives/fault.js';
import type { Scratch } from '../archives/scratch.js';
import { listZip, type ZipMember } from '../archives/zip-directory.js';
import { numberFormat, type NumberFormat } from './number-formats.js';
import { writeSheet, type SheetCsv } from './worksheet.js';
import { parsePart, unescapeText } from './xml.js';

const MOST_STRINGS_BYTES = 200e6;
const MOST_INDEX_BYTES = 32e6;

export interface Worksheet extends SheetCsv {
  title: string;
  hidden: boolean;
}

/** Writes each worksheet of an .xlsx file as CSV. Throws a Fault. */
export async function readWorkbook(path: string, scratch: Scratch): Promise<Worksheet[]> {
  const corrupt = new Fault(
    'file.not-a-table',
    'This workbook is cut short or corrupt. Open it in Excel, save it again as .xlsx or CSV, and upload that.',
  );
  try {
    return await readSheets(await listZip(path, scratch), scratch);
  } catch (error) {
    const fault = asFault(error, corrupt);
    throw fault.rule === 'archive.unreadable' ? corrupt : fault;
  }
}

async function readSheets(members: readonly ZipMember[], scratch: Scratch): Promise<Worksheet[]> {
  const parts = new Map(members.map((member) => [member.name.toLowerCase(), member]));
  const book = (await readLinks(parts, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (!book || !/workbook[^/]*\.xml$/i.test(book.name)) {
    throw new Fault(
      'file.not-a-table',
      'This document is not an Excel workbook. Save the table as .xlsx or CSV.',
    );
  }
  const links = await readLinks(parts, book.name);
  const linked = (wanted: string): ZipMember | undefined => links.find(({ type }) => type === wanted)?.part;

  const listed: { title: string; hidden: boolean; id?: string }[] = [];
  let from1904 = false;
  let uncalculated = false;
  await parsePart(book, MOST_INDEX_BYTES, {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (name === 'calcPr') uncalculated ||= /^(1|true)$/.test(attributes.fullCalcOnLoad ?? '');
      if (name !== 'sheet') return;
      scratch.countEntries(1);
      listed.push({
        title: unescapeText(attributes.name ?? ''),
        hidden: (attributes.state ?? 'visible') !== 'visible',
        id: Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1],
      });
    },
  });
  const shared = {
    strings: await readStrings(linked('sharedStrings')),
    styles: await readStyles(linked('styles')),
    from1904,
    uncalculated,
  };

  const sheets: Worksheet[] = [];
  for (const { id, ...sheet } of listed) {
    const link = links.find((each) => each.id === id);
    if (!link && sheet.hidden) continue;
    if (!link) throw new RangeError('A sheet has no content');
    if (link.type === 'worksheet' && link.part)
      sheets.push({ ...sheet, ...(await writeSheet(link.part, shared, scratch)) });
  }
  return sheets;
}

/** The parts that one part points to; the empty name stands for the package itself. */
async function readLinks(
  parts: ReadonlyMap<string, ZipMember>,
  from: string,
): Promise<{ id?: string; type: string; part?: ZipMember }[]> {
  const { dir, base } = posix.parse(from);
  const links: { id?: string; type: string; part?: ZipMember }[] = [];
  await parsePart(parts.get(posix.join(dir, '_rels', `${base}.rels`).toLowerCase()), MOST_INDEX_BYTES, {
    open(name, { Id: id, Type: typeUrl = '', Target: target = '' }) {
      if (name !== 'Relationship') return;
      const type = posix.basename(typeUrl);
      const part = parts.get(posix.resolve('/', dir, target).slice(1).toLowerCase());
      // Without its styles, a workbook's dates would pass for numbers.
      if (!part && (type === 'worksheet' || type === 'styles')) throw new RangeError('A part is missing');
      links.push({ id, type, part });
    },
  });
  return links;
}

async function readStrings(part: ZipMember | undefined): Promise<string[]> {
  const strings: string[] = [];
  let current = '';
  let inText = false;
  let phonetic = false;
  await parsePart(part, MOST_STRINGS_BYTES, {
    open(name) {
      if (name === 'rPh') phonetic = true;
      inText = name === 't' && !phonetic;
    },
    text(text) {
      if (inText) current += text;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') phonetic = false;
      if (name !== 'si') return;
      strings.push(unescapeText(current));
      current = '';
    },
  });
  return strings;
}

/** In the order in which cells refer to them. */
async function readStyles(part: ZipMember | undefined): Promise<NumberFormat[]> {
  const codes = new Map<number, string | undefined>();
  const formatIds: number[] = [];
  let section: string | undefined;
  await parsePart(part, MOST_INDEX_BYTES, {
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (name === 'xf' && section === 'cellXfs') formatIds.push(Number(numFmtId));
    },
    close(name) {
      if (name === section) section = undefined;
    },
  });
  return formatIds.map((id) => numberFormat(id, codes.get(id)));
}
