import { button, element } from '../lib/dom.js';

export function fileRow(name: string, detail: string, verb: string, act: () => void): HTMLLIElement {
  const action = button(verb, 'small quiet', act);
  action.setAttribute('aria-label', `${verb} ${name}`);
  const text = element(
    'span',
    {},
    element('strong', {}, name),
    ' ',
    element('span', { class: 'hint' }, detail),
  );
  return element('li', {}, text, action);
}
