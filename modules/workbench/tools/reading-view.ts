import { isDeepStrictEqual } from 'node:util';
import {
  type FileOptions,
  type Kind,
  type ReadingLimits,
  READING_RULES,
  type Role,
  ROLES,
  roleWords,
} from '../../formats/index.js';
import { describeLocation, type Staging } from '../../staging/index.js';
import { previewOf, type ReadFile, readingOf } from './reading.js';

interface OptionField {
  key: keyof FileOptions;
  label: string;
  /** Without them it is a whole number, from `min` to `max`. */
  choices?: Record<string, string>;
  min?: number;
  max?: number;
  /** The format that leaves no choice in this. */
  notFor?: 'sheet' | 'geno';
}

function roleLabel(role: Role, kind: Kind): string {
  return roleWords(role, kind).replace(/^./, (first) => first.toUpperCase());
}

function roleField(kind: Kind): OptionField {
  const roles = Object.fromEntries(ROLES.map((role) => [role, roleLabel(role, kind)]));
  return { key: 'role', label: 'What it holds', choices: { ...roles, ignore: 'Nothing: leave it out' } };
}

const LAYOUT_FIELDS: OptionField[] = [
  { key: 'transposed', label: 'Samples are in', notFor: 'geno', choices: { false: 'Rows', true: 'Columns' } },
  { key: 'headerLine', label: 'Header line', min: 0, max: 1e6 },
  { key: 'skipColumns', label: 'Columns to skip', min: 0, max: 100 },
  {
    key: 'separator',
    label: 'Separator',
    notFor: 'sheet',
    choices: { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', ' ': 'Spaces', '|': 'Vertical bar' },
  },
  { key: 'decimalMark', label: 'Decimal mark', choices: { '.': 'Point', ',': 'Comma' } },
  {
    key: 'encoding',
    label: 'Encoding',
    notFor: 'sheet',
    choices: {
      'utf-8': 'UTF-8',
      'windows-1252': 'Windows-1252',
      macintosh: 'Mac Roman',
      'utf-16le': 'UTF-16 LE',
      'utf-16be': 'UTF-16 BE',
    },
  },
];

/** An empty field leaves its option alone, and says what that then comes to. */
function fieldView(field: OptionField, changes: FileOptions, standing: FileOptions): object {
  const [value, otherwise] = [changes, standing].map((options) => String(options[field.key] ?? ''));
  return {
    ...field,
    value,
    otherwise: otherwise
      ? (field.choices?.[otherwise] ?? otherwise)
      : field.key === 'role'
        ? 'Not read'
        : 'Automatic',
    choices: Object.entries(field.choices ?? {}).map(([each, label]) => ({
      value: each,
      label,
      selected: each === value,
    })),
  };
}

function useOf({ name, type, readAs }: ReadFile, kind: Kind, controlFile?: string): string {
  if (name === controlFile) return 'Control file';
  if (readAs?.role && readAs.role !== 'ignore') return roleLabel(readAs.role, kind);
  return type === 'control' ? 'Control file, not followed' : 'Not read';
}

/** The page's model: every file, and one of them as it would be read with `changes`. */
export function readingView(
  staging: Staging,
  name: string | undefined,
  changes: FileOptions,
  limits: ReadingLimits,
): object {
  const { controlFile, files } = readingOf(staging);
  const first =
    files.find(({ readAs }) => readAs?.role === 'pheno') ??
    files.find(({ type }) => type === 'table') ??
    files[0];
  const shown = name ?? first?.name;
  if (shown === undefined) return { files: [] };
  const preview = previewOf(staging, shown, changes, limits);
  const file = files.find((each) => each.name === shown);
  const excerpt = staging.sources.excerpt(shown);
  const standing: FileOptions = { role: excerpt?.role, ...file?.chosen, ...file?.readAs };
  const detected = Object.entries(preview.table?.readAs ?? {}).filter(([key]) => !(key in changes));
  const { kind } = staging.bundle();
  const fields = [
    roleField(kind),
    ...LAYOUT_FIELDS.filter(({ notFor }) => excerpt && excerpt.format !== notFor),
  ];
  return {
    files: files.map((each) => ({ ...each, use: useOf(each, kind, controlFile), current: each === file })),
    file: {
      ...file,
      isControl: file?.type === 'control',
      hasChoices: Object.keys(file?.chosen ?? {}).length > 0,
      followed: shown === controlFile,
      fields: fields.map((field) =>
        fieldView(field, changes, { ...standing, ...Object.fromEntries(detected) }),
      ),
      changes: Object.entries(changes).map(([key, value]) => ({ key, value: String(value) })),
      changed: !isDeepStrictEqual({ ...excerpt?.options, ...changes }, { ...excerpt?.options }),
    },
    preview: {
      ...preview,
      problems: preview.problems.map(({ rule, line, column, message }) => ({
        severity: READING_RULES[rule][0],
        place: describeLocation({ file: shown, line, column }),
        message,
      })),
    },
  };
}
