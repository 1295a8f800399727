import { button, element } from '../lib/dom.js';

/** As the pages' `bytes` helper writes it. */
export function size(bytes: number): string {
  if (bytes < 1000) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(4, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** power} ${'kMGT'.charAt(power - 1)}B`;
}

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
