export function element<Type extends Element>(selector: string, type: new () => Type): Type {
  const found = document.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${selector}.`);
}

/** As the pages' `bytes` helper writes it. */
export function size(bytes: number): string {
  if (bytes < 1000) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(4, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** power} ${'kMGT'.charAt(power - 1)}B`;
}

export function fileRow(name: string, detail: string, verb: string, act: () => void): HTMLLIElement {
  const row = document.createElement('li');
  const text = row.appendChild(document.createElement('span'));
  text.append(
    Object.assign(document.createElement('strong'), { textContent: name }),
    ' ',
    Object.assign(document.createElement('span'), { className: 'hint', textContent: detail }),
  );
  const button = Object.assign(document.createElement('button'), {
    type: 'button',
    className: 'small quiet',
    textContent: verb,
  });
  button.setAttribute('aria-label', `${verb} ${name}`);
  button.addEventListener('click', act);
  row.append(button);
  return row;
}
