import { Fault } from './archives/fault.js';
import { gunzip } from './archives/gzip.js';
import type { Scratch } from './archives/scratch.js';
import { sniff, type Content } from './archives/sniff.js';
import type { FoundFile } from './found-file.js';

const CONTROL_NAME = /\.(json|ya?ml)(\.txt|\.gz)?$/i;
const TABLE_NAME = /\.(csv|tsv|tab|txt|dat|geno|xls[xmb]?|ods)(\.gz)?$/i;
const DOCUMENT_NAME =
  /(^|\/)(read_?me|licen[cs]e|changelog|citation|md5sums?|sha\d+sums?|makefile)([._-][^/]*)?$|(^|\/)\.[^/]*$|\.(md|rst|rmd|qmd|r|rproj|py|pl|sh|ipynb|log|md5|tex|bib)$/i;

export type RawFile = Pick<FoundFile, 'name' | 'location' | 'path' | 'bytes' | 'loose' | 'fault'>;

/** Looks into a file, and gives it as text that is ready to read: a workbook gives one for each sheet. */
export async function identifyFile(raw: RawFile, scratch: Scratch): Promise<FoundFile[]> {
  const file: FoundFile = { ...raw, type: typeByName(raw.name), format: 'delimited', head: '', notes: [] };
  if (file.fault) return [file];
  try {
    let content = await sniff(file.name, file.path);
    if (content.type === 'gzip') {
      Object.assign(file, await scratch.write(gunzip(file.path)));
      content = await sniff(file.name.replace(/\.gz$/i, ''), file.path);
    }
    if (content.type === 'workbook') return await sheetsOf(file, scratch);
    if (content.type !== 'text') throw notText(file, content);
    return [asText(file, content.head)];
  } catch (error) {
    if (error instanceof Fault) return [{ ...file, fault: error }];
    throw error;
  }
}

function typeByName(name: string): FoundFile['type'] {
  if (CONTROL_NAME.test(name)) return 'control';
  return TABLE_NAME.test(name) && !DOCUMENT_NAME.test(name) ? 'table' : 'other';
}

function asText(file: FoundFile, head: string): FoundFile {
  if (file.type === 'control' || DOCUMENT_NAME.test(file.name)) return { ...file, head };
  if (/^\s*\{\s*"[^"]*"\s*:/.test(head)) return { ...file, head, type: 'control' };
  const isGeno = /\.geno(\.gz)?$/i.test(file.name) || (/^@mat\s*:/im.test(head) && /^@pat\s*:/im.test(head));
  return { ...file, head, type: 'table', format: isGeno ? 'geno' : 'delimited' };
}

function notText(file: FoundFile, content: Content): Fault {
  const what = content.type === 'binary' ? content.what : 'an archive inside another archive';
  if (file.type === 'control') {
    return new Fault(
      'control.unreadable',
      `The control file is ${what}. Save it as plain text, in JSON or YAML.`,
    );
  }
  const advice = what.includes('archive')
    ? 'Unpack it, and upload its files by themselves or in one ZIP.'
    : 'Save the table as CSV or .xlsx, and upload that.';
  return new Fault('file.not-a-table', `This is ${what}, which cannot be read as a table. ${advice}`);
}

async function sheetsOf(workbook: FoundFile, scratch: Scratch): Promise<FoundFile[]> {
  const { readWorkbook } = await import('./workbooks/workbook.js');
  const sheets = (await readWorkbook(workbook.path, scratch)).filter(({ bytes }) => bytes > 0);
  if (sheets.length === 0)
    throw new Fault('file.empty', 'No sheet of this workbook holds anything. Upload the right file.');

  const visible = sheets.filter(({ hidden }) => !hidden).length;
  const found: FoundFile[] = [];
  for (const { title, hidden, ...csv } of sheets) {
    const content = await sniff('', csv.path);
    found.push({
      ...workbook,
      ...csv,
      name: `${workbook.name}#${title}`,
      type: hidden || DOCUMENT_NAME.test(workbook.name) ? 'other' : 'table',
      format: 'sheet',
      head: content.type === 'text' ? content.head : '',
      sheet: { workbook: workbook.name, title, alone: !hidden && visible === 1 },
    });
  }
  return found;
}
