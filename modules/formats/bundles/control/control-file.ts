import { readFile } from 'node:fs/promises';
import { formatCount, quoted } from '../../../words/index.js';
import type { GenotypeCodes } from '../../calls.js';
import type { Kind } from '../../kind.js';
import type { ReadProblem } from '../../problem.js';
import type { FileOptions } from '../../reading-options.js';
import { type Role, ROLES } from '../../role.js';
import { DEFAULT_MISSING_CODES } from '../../table-source.js';
import { problemIn, readText } from '../../tables/index.js';
import { TEXT_GUARD_KEY } from '../../text-guard.js';
import { asFault, Fault } from '../archives/fault.js';
import type { StudyFacts } from '../bundle.js';
import type { FoundFile } from '../found-file.js';
import { readGenotypeCodes } from './genotype-codes.js';
import { type ParsedControl, type Place, type Setting, textOf, textsOf } from './setting.js';
import { SettingsReader } from './settings-reader.js';

const MOST_BYTES = 1e6;

const EXPRESSION_KEYS: Partial<Record<Role, readonly string[]>> = {
  pheno: ['expression', 'expr', 'averages', 'average', 'means', 'values'],
  phenose: ['se', 'expression_se', 'standard_errors', 'stderr'],
  phenocovar: ['annotation', 'annotations', 'probesets'],
};
const NEVER_TRANSPOSED: readonly Role[] = ['phenocovar', 'gmap', 'pmap', 'covar'];

type ControlSource = Pick<FoundFile, 'name' | 'path' | 'bytes' | 'fault'>;

export interface ListedFile {
  name: string;
  role: Role;
  /** The setting that names it. */
  key: string;
  place: Place;
}

export interface Control {
  files: ListedFile[];
  separator?: string;
  commentChar?: string;
  missingCodes?: string[];
  guarded?: boolean;
  transposed: Partial<Record<Role, boolean>>;
  genotypes: { codes: GenotypeCodes; missing: string[] };
  study: StudyFacts;
}

/** There is no `control` if the file cannot be parsed at all. */
export async function readControlFile(
  file: ControlSource,
  kind: Kind,
  encoding: FileOptions['encoding'],
): Promise<{ control?: Control; problems: ReadProblem[] }> {
  let parsed: ParsedControl;
  const ofEncoding: ReadProblem[] = [];
  try {
    parsed = await parse(await readControlText(file, encoding, ofEncoding), file.name);
    if (parsed.root.type !== 'map') {
      const message =
        'The control file holds no settings. It needs some, such as “pheno” with the name of a file.';
      throw new Fault('control.unreadable', message, parsed.root.place);
    }
  } catch (error) {
    const tangled = new Fault(
      'control.unreadable',
      'The control file is too tangled to read. List its settings plainly.',
    );
    const { rule, message, place } = asFault(error, tangled);
    return { problems: [...ofEncoding, { rule, message, ...place, file: file.name }] };
  }
  const settings = new SettingsReader(parsed.root.pairs);
  const control = interpret(settings, kind);
  settings.reportMisspellings();
  return {
    control,
    problems: [...ofEncoding, ...parsed.slips, ...settings.problems].map((each) => ({
      ...each,
      file: file.name,
    })),
  };
}

async function readControlText(
  file: ControlSource,
  encoding: FileOptions['encoding'],
  problems: ReadProblem[],
): Promise<string> {
  if (file.fault) throw file.fault;
  if (file.bytes > MOST_BYTES) {
    const message = `A control file may have at most ${formatCount(MOST_BYTES)} bytes. Data belongs in tables that it names.`;
    throw new Fault('limit.exceeded', message);
  }
  const bytes = await readFile(file.path);
  const text = readText(bytes, encoding, (problem) => problems.push(problemIn(file, problem)));
  // Text copied from a web page has no-break spaces where JSON and YAML need plain ones.
  return text.replace(/\r\n?/g, '\n').replace(/(?<=^[ \u00a0]{0,40}-?|:)\u00a0/gm, ' ');
}

async function parse(text: string, name: string): Promise<ParsedControl> {
  // A .json file may hold YAML and the reverse, but broken JSON is best explained as JSON.
  const isJson = /\.ya?ml(\.|$)/i.test(name) ? /^\s*\{\s*"/.test(text) : !/^\s*(#|---|[\w.]+:\s)/.test(text);
  return isJson
    ? (await import('./parse-json.js')).parseJson(text)
    : (await import('./parse-yaml.js')).parseYaml(text);
}

function interpret(settings: SettingsReader, kind: Kind): Control {
  const files: ListedFile[] = [];
  const transposed: Control['transposed'] = {};
  for (const role of ROLES) {
    const synonyms = kind === 'expression' ? (EXPRESSION_KEYS[role] ?? []) : [];
    for (const key of [role, ...synonyms, ...(kind === 'samples' && role === 'covar' ? ['samples'] : [])]) {
      const names = (settings.texts(key, role) ?? []).filter(({ text }) => text.trim());
      for (const { text, place } of names) files.push({ name: text.trim(), role, key, place });

      const flag = settings.flag(`${key}_transposed`, role);
      if (flag?.value && NEVER_TRANSPOSED.includes(role)) {
        const message = `A ${quoted(key)} table cannot be transposed. Put its names in the first column, and take this setting out.`;
        settings.invalid(flag, message, role);
      } else if (flag) transposed[role] = flag.value;
    }
  }

  const sex = readAttribute(settings, 'sex', files);
  const cross = settings.text('cross')?.text.trim();
  const crossType = settings.text('crosstype')?.text.trim() ?? cross;
  const missingCodes = settings.texts('na.strings')?.map(({ text }) => text);
  return {
    files,
    transposed,
    separator: readSeparator(settings),
    commentChar: readCommentChar(settings),
    missingCodes,
    guarded: settings.flag(TEXT_GUARD_KEY)?.value,
    genotypes: readGenotypeCodes(settings, missingCodes ?? DEFAULT_MISSING_CODES, crossType),
    study: {
      title: prose(settings.find('title')?.value).join(' ') || undefined,
      description: prose(settings.find('description')?.value).join(' ') || undefined,
      date: textOf(settings.find('date')?.value),
      authors: nonEmpty(prose(settings.find('authors', 'author')?.value)),
      crossType,
      cross: cross === crossType ? undefined : cross,
      alleles: settings.texts('alleles', 'geno')?.map(({ text }) => text),
      xChromosome: textOf(settings.find('x_chr')?.value),
      sex: sex && { attribute: sex.attribute ?? 'sex', codes: sex.codes },
      crossInfo: readAttribute(settings, 'cross_info', files),
    },
  };
}

/** Words about the study change no number, so any shape is taken. An author may be a group with a `name`. */
function prose(setting: Setting | undefined): string[] {
  const items = setting?.type === 'list' ? setting.items : [setting];
  return items.flatMap(
    (item) => textOf(item?.type === 'map' ? item.pairs.find(({ key }) => key === 'name')?.value : item) ?? [],
  );
}

function nonEmpty(texts: string[]): string[] | undefined {
  return texts.length > 0 ? texts : undefined;
}

function readSeparator(settings: SettingsReader): string | undefined {
  const setting = settings.text('sep');
  if (!setting) return undefined;
  // To R, the empty separator means white space.
  const separator = setting.text.replace(/^(\\t|tab)$/i, '\t').replace(/^ *$/, ' ');
  if (/^[^"\r\n]$/.test(separator)) return separator;
  settings.invalid(
    setting,
    `“sep” must be one character, such as "," or "\\t", and not ${quoted(setting.text)}.`,
  );
  return undefined;
}

function readCommentChar(settings: SettingsReader): string | undefined {
  const setting = settings.text('comment.char');
  if (!setting || /^[^"\s]?$/.test(setting.text)) return setting?.text;
  settings.invalid(
    setting,
    `“comment.char” must be one character, such as "#", and not ${quoted(setting.text)}.`,
  );
  return undefined;
}

/** `sex` and `cross_info` name a column of `covar` or a file of their own; their other keys are codes. */
function readAttribute(settings: SettingsReader, key: string, files: ListedFile[]): StudyFacts['crossInfo'] {
  const setting = settings.find(key)?.value;
  if (!setting) return undefined;
  const addFiles = (names: Setting): void => {
    const texts = textsOf(names);
    if (!texts)
      settings.invalid(names.place, `The file of ${quoted(key)} must be one name or a list.`, 'covar');
    for (const { text, place } of texts ?? []) files.push({ name: text, role: 'covar', key, place });
  };
  if (setting.type !== 'map') {
    const text = textOf(setting);
    if (text !== undefined && !text.includes('.')) return { attribute: text, codes: [] };
    addFiles(setting);
    return { codes: [] };
  }

  const facts: NonNullable<StudyFacts['crossInfo']> = { codes: [] };
  for (const { key: code, value } of setting.pairs) {
    if (code === 'file') addFiles(value);
    else if (code === 'covar') facts.attribute = textOf(value);
    else facts.codes.push([code, prose(value).join(' ')]);
  }
  return facts;
}
