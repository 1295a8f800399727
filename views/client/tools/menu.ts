import { TOOLS } from './definitions.js';
import { takeDraft } from './draft.js';
import { button, closeWhenLeft, element } from '../lib/dom.js';
import { TOOL_DRAFT, ToolDialog, type ToolDraft, type Workspace } from './tool-dialog.js';
import type { Answers, Selection, Tool } from './tool.js';

export interface ToolsOptions extends Workspace {
  selection: () => Selection;
}

function answersFrom(selection: Selection, tool: Tool): Answers {
  const of = (['trait', 'marker', 'sample'] as const).find(
    (subject) =>
      selection[`${subject}s`].length > 0 &&
      tool.fields.some((field) => 'of' in field && field.of === subject),
  );
  const answers: Answers = { of };
  for (const field of tool.fields) {
    if (field.kind === 'names') answers[field.key] = selection[`${field.of}s`];
    if (field.kind === 'name' && field.of === of) {
      answers[field.key] = selection[`${of}s`].slice(field.position, field.position + 1);
    }
  }
  return answers;
}

function group(title: string, items: HTMLElement[]): HTMLElement {
  return element(
    'div',
    { role: 'group', 'aria-label': title },
    element('p', { class: 'eyebrow' }, title),
    ...items,
  );
}

export function toolsMenu(options: ToolsOptions): HTMLElement {
  const opener = element('summary', { class: 'button' }, 'Tools');
  const menu = element('details', { class: 'tools-menu' }, opener);
  const open = (tool: Tool, answers: Answers): void => {
    menu.open = false;
    // A dialog gives the focus back to whatever had it.
    opener.focus();
    new ToolDialog(tool, answers, options).open();
  };
  const item = (tool: Tool): HTMLElement =>
    button(`${tool.title}…`, 'quiet', () => open(tool, answersFrom(options.selection(), tool)));
  const link = (page: string, label: string): HTMLElement =>
    element('a', { class: 'button quiet', href: `/submissions/${options.submissionId}/${page}` }, label);
  const groups = [...new Set(TOOLS.map((tool) => tool.group))].map((title) =>
    group(title, TOOLS.filter((tool) => tool.group === title).map(item)),
  );
  const files = group('Files', [
    link('sheet', 'Metadata sheet'),
    link('reading', 'Reading options'),
    link('table', 'Plain table'),
  ]);
  const panel = element('div', { class: 'tools-panel' }, ...groups, files);
  menu.append(panel);

  menu.addEventListener('toggle', () => {
    panel.style.translate = '';
    const overhang = panel.getBoundingClientRect().right + 16 - document.documentElement.clientWidth;
    if (overhang > 0) panel.style.translate = `${-overhang}px`;
  });
  closeWhenLeft(menu);

  const draft = takeDraft(TOOL_DRAFT) as ToolDraft | undefined;
  const interrupted = TOOLS.find(({ title }) => title === draft?.title);
  // The caller has yet to put the menu on the page.
  if (draft && interrupted) setTimeout(() => open(interrupted, draft.answers));
  return menu;
}
