import { byId, element } from '../lib/dom.js';
import { counted, formatCount, type GridStatus, nameKey, quoted, type View } from './model.js';
import { announce } from './notices.js';
import { SPAN_COLUMNS } from './table.js';
import type { Workbench } from './workbench.js';

const TYPING_MS = 300;
const SEVERITY_CHOICES = {
  any: 'Rows with any issue',
  error: 'Rows with errors',
  warning: 'Rows with warnings',
  note: 'Rows with notes',
};
const UNFILTERED = { q: undefined, rule: undefined, severity: undefined, where: undefined, has: undefined };

function control(form: string, name: string): HTMLInputElement | HTMLSelectElement {
  return (byId(form) as HTMLFormElement).elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
}

function offer(select: HTMLElement, choices: [value: string, label: string][], chosen: string): void {
  // A filter that no longer finds anything must still show, or the empty grid would have no explanation.
  const all = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  select.replaceChildren(...all.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

function readFilters(): Partial<View> {
  const [q, issue, where, has] = ['q', 'issue', 'where', 'has'].map(
    (name) => control('grid-filters', name).value || undefined,
  );
  const bySeverity = issue !== undefined && issue in SEVERITY_CHOICES;
  return {
    q,
    where,
    has: where && has,
    rule: bySeverity ? undefined : issue,
    severity: bySeverity ? (issue as View['severity']) : undefined,
  };
}

function writeSearch({ q = '', has = '' }: Partial<View>): void {
  control('grid-filters', 'q').value = q;
  control('grid-filters', 'has').value = has;
}

function showSheets(bench: Workbench, current: GridStatus['sheets'][number] | undefined): void {
  const group = byId('grid-sheets');
  const hadFocus = group.contains(document.activeElement);
  const buttons = bench.status.sheets.map(({ key, label, of }) => {
    const button = element(
      'button',
      { type: 'button', class: 'small', 'aria-pressed': String(key === current?.key) },
      label,
    );
    button.addEventListener('click', () => {
      if (of !== current?.of) writeSearch({});
      bench.change({ sheet: key, sort: undefined, descending: false, ...(of !== current?.of && UNFILTERED) });
    });
    return button;
  });
  group.replaceChildren(...buttons);
  if (hadFocus) buttons.find(({ ariaPressed }) => ariaPressed === 'true')?.focus();
}

function showFilters({ status, view, fields, sheet, span }: Workbench): void {
  const rules = status.rules.map(({ code, title, count }): [string, string] => [
    code,
    `${title} (${formatCount(count)})`,
  ]);
  offer(
    control('grid-filters', 'issue'),
    [['', 'All rows'], ...Object.entries(SEVERITY_CHOICES), ...rules],
    view.rule ?? view.severity ?? '',
  );
  offer(
    control('grid-filters', 'where'),
    [['', 'Filter by field'], ...fields.map((field): [string, string] => [field, field])],
    view.where ?? '',
  );
  control('grid-filters', 'has').hidden = !view.where;
  const spans: [string, string][] = [];
  for (let from = 1; from < sheet.columns.length; from += SPAN_COLUMNS) {
    const last = sheet.columns[Math.min(from + SPAN_COLUMNS, sheet.columns.length) - 1];
    spans.push([String(spans.length), `Columns ${sheet.columns[from]?.label ?? ''} to ${last?.label ?? ''}`]);
  }
  offer(byId('grid-span'), spans, String(span));
  byId('grid-span').hidden = spans.length < 2;
}

function showCount({ sheet: { rows, columns, view }, revision }: Workbench, noun: string): void {
  const samples = columns.filter(({ sample }) => sample !== undefined).length;
  byId('grid-count').textContent = [
    rows.ids.length < rows.total && `${formatCount(rows.ids.length)} of`,
    counted(rows.total, noun),
    samples > 0 && `× ${counted(samples, 'sample')}`,
    rows.cutShort && '(cut short)',
  ]
    .filter(Boolean)
    .join(' ');
  byId('grid-reorder').hidden =
    revision === rows.revision || ![view.q, view.rule, view.severity, view.where, view.sort].some(Boolean);
  byId('grid-cut-short').hidden = !rows.cutShort;
}

function show(bench: Workbench): void {
  const { status, sheet } = bench;
  const current = status.sheets.find(({ key }) => key === sheet.view.sheet);
  showSheets(bench, current);
  showFilters(bench);
  showCount(bench, current?.of ?? 'row');
  control('grid-find-sample', 'sample').hidden = current?.metadata ?? true;
  byId('grid-add-field').hidden = !current?.metadata;
  byId('grid-editing').hidden = status.readOnly !== undefined;
  Object.assign(byId('grid-read-only'), {
    hidden: !status.readOnly,
    textContent: `Read-only. ${status.readOnly ?? ''}`,
  });
  for (const [action, keys] of [
    ['undo', 'Ctrl Z'],
    ['redo', 'Ctrl Y'],
  ] as const) {
    const step = status[action];
    Object.assign(byId(`grid-${action}`), {
      disabled: !step,
      title: step ? `${step.description} (${keys})` : '',
    });
  }
}

function goToSample({ sheet, selection, table }: Workbench, name: string): void {
  const names = sheet.columns.map(({ sample, label }) => (sample === undefined ? undefined : nameKey(label)));
  const exact = names.indexOf(nameKey(name));
  const column = exact >= 0 ? exact : names.findIndex((each) => each?.includes(nameKey(name)));
  announce(column < 0 ? `No sample is named ${quoted(name)}` : '');
  if (column >= 0) table.goTo({ row: selection.active ? selection.cursor.row : 0, column });
}

export function bindToolbar(bench: Workbench): void {
  let typing: number | undefined;
  const filterIn = (delay: number): void => {
    clearTimeout(typing);
    typing = setTimeout(() => bench.change(readFilters()), delay);
  };
  writeSearch(bench.view);
  bench.addEventListener('change', () => show(bench));
  byId('grid-filters').addEventListener('input', ({ target }) =>
    filterIn(target instanceof HTMLInputElement ? TYPING_MS : 0),
  );
  byId('grid-filters').addEventListener('submit', (event) => event.preventDefault());
  byId('grid-find-sample').addEventListener('submit', (event) => {
    event.preventDefault();
    goToSample(bench, control('grid-find-sample', 'sample').value);
  });
  byId('grid-span').addEventListener('change', () => {
    const column = 1 + Number((byId('grid-span') as HTMLSelectElement).value) * SPAN_COLUMNS;
    bench.table.goTo({ row: bench.selection.active ? bench.selection.cursor.row : 0, column }, false);
  });
  byId('grid-reorder').addEventListener('click', () => bench.change({}));
  byId('grid-exact').addEventListener('change', () => {
    bench.table.painter.exact = (byId('grid-exact') as HTMLInputElement).checked;
    bench.table.show();
  });
  byId('grid-field-form').addEventListener('submit', (event) => {
    event.preventDefault();
    const field = control('grid-field-form', 'fieldName').value.trim();
    if (field === '') return;
    (byId('grid-field-form') as HTMLFormElement).reset();
    (byId('grid-field-dialog') as HTMLDialogElement).close();
    bench.addField(field);
  });
}
